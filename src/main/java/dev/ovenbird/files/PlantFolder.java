package dev.ovenbird.files;

import dev.ovenbird.files.table.Layout;
import dev.ovenbird.text.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files in a plant's folder.
 *
 * @param unused the names of files that look like tables, but are none of a plant's
 */
record PlantFolder(Map<Layout, Path> tables, List<String> unused) {

  private static final Pattern TABLE_FILE =
      Pattern.compile("(?i)([^.~].*)\\.(csv|tsv|txt|xlsx|xlsm|xls|ods)");

  static PlantFolder of(Path folder) {
    Map<Layout, Path> tables = new HashMap<>();
    List<String> unused = new ArrayList<>();
    for (Path file : list(folder)) {
      Matcher fileName = TABLE_FILE.matcher(String.valueOf(file.getFileName()));
      if (!fileName.matches() || TableNames.isForPeople(fileName.group(1))) {
        continue;
      }
      Optional<Layout> table = TableNames.tableNamed(fileName.group(1));
      if (table.isEmpty()) {
        unused.add(fileName.group());
        continue;
      }
      Path other = tables.put(table.get(), file);
      if (other != null) {
        throw new BadInputException(
            "%s has both %s and %s. Remove or rename one."
                .formatted(folder, other.getFileName(), file.getFileName()));
      }
    }
    return new PlantFolder(tables, unused);
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> !Files.isDirectory(file)).sorted().toList();
    } catch (IOException failure) {
      throw new BadInputException(folder + " cannot be read: " + failure.getMessage(), failure);
    }
  }
}
