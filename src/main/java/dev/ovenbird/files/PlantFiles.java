package dev.ovenbird.files;

import dev.ovenbird.files.table.ColumnChoices;
import dev.ovenbird.files.table.FileBytes;
import dev.ovenbird.files.table.FileText;
import dev.ovenbird.files.table.HeaderFinder;
import dev.ovenbird.files.table.Heading;
import dev.ovenbird.files.table.Layout;
import dev.ovenbird.files.table.TableSource;
import dev.ovenbird.files.table.Workbook;
import dev.ovenbird.model.Equipment;
import dev.ovenbird.model.Machine;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import dev.ovenbird.text.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a plant's tables are: in a folder, in a workbook, or in single files. Open one, add what
 * the user gave beside it, and hand it to {@link Plant#read} or {@link JobFile#readFor}.
 */
public final class PlantFiles {

  private static final Pattern TABLE_FILE =
      Pattern.compile("(?i)([^.~].*)\\.(csv|tsv|txt|xlsx|xlsm|xls|ods)");

  /** Names of files and sheets that nobody expects to be read. */
  private static final Set<String> FOR_PEOPLE = Set.of("readme", "notes", "help", "options");

  private final String name;
  private final ReadOptions options;
  private final ColumnFlags columnFlags;
  private final Map<Layout, Supplier<TableSource>> tables = new HashMap<>();
  private final Map<Layout, TableSource> read = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Path> sources = new ArrayList<>();
  private List<Machine> namedMachines = List.of();
  private OptionalInt machineCount = OptionalInt.empty();

  private PlantFiles(String name, ReadOptions options) {
    this.name = name;
    this.options = options;
    this.columnFlags = new ColumnFlags(options.columns());
  }

  /** Opens a folder, a workbook or a job file. */
  public static PlantFiles open(Path path, ReadOptions options) {
    PlantFiles files = new PlantFiles(path.toString(), options);
    if (Files.isDirectory(path)) {
      files.addFolder(path);
    } else {
      files.sources.add(path);
      files.addFile(FileBytes.read(path));
    }
    return files;
  }

  /** Reads a workbook or a job file to its end. */
  public static PlantFiles open(String name, InputStream in, ReadOptions options) {
    PlantFiles files = new PlantFiles(name, options);
    files.addFile(FileBytes.read(name, in));
    return files;
  }

  /** A plant whose tables come from streams, by names such as {@code jobs.csv}; null for none. */
  public static PlantFiles open(
      String name, Function<String, @Nullable InputStream> streams, ReadOptions options)
      throws IOException {
    PlantFiles files = new PlantFiles(name, options);
    for (Layout table : Columns.TABLES) {
      String file = table.name() + ".csv";
      try (InputStream in = streams.apply(file)) {
        if (in != null) {
          FileBytes bytes = FileBytes.read(file, in);
          files.tables.put(table, () -> files.sourceIn(bytes, table));
        }
      }
    }
    return files;
  }

  /** No tables yet, for a caller that has only single files. */
  public static PlantFiles empty(String name, ReadOptions options) {
    return new PlantFiles(name, options);
  }

  /** Has the machines be these, of which nothing else is known, for the other tables to name. */
  public void useMachines(List<String> ids) {
    namedMachines = ids.stream().map(id -> Machine.of(id, 1)).toList();
  }

  /** Has the machines be 1 to M, each with its number as its level and no limit on a batch. */
  public void useMachines(int count) {
    if (has(Columns.MACHINES_TABLE) && options.sheet() == null) {
      throw new BadInputException(
          "%s has its own table of machines, so leave out --machines %d.".formatted(name, count));
    }
    tables.remove(Columns.MACHINES_TABLE);
    machineCount = OptionalInt.of(count);
  }

  /** Takes the machines from this file, in place of any that the plant has. */
  public void useMachines(Path file) {
    use(Columns.MACHINES_TABLE, file);
  }

  public void useSetups(Path file) {
    use(Columns.SETUPS_TABLE, file);
  }

  public void useDowntime(Path file) {
    use(Columns.DOWNTIME_TABLE, file);
  }

  public void useShifts(Path file) {
    use(Columns.SHIFTS_TABLE, file);
  }

  /** Whether there is a table or a number of machines. */
  public boolean hasMachines() {
    return machineCount.isPresent() || !namedMachines.isEmpty() || has(Columns.MACHINES_TABLE);
  }

  public boolean hasSetups() {
    return has(Columns.SETUPS_TABLE);
  }

  public boolean hasDowntime() {
    return has(Columns.DOWNTIME_TABLE);
  }

  public boolean hasShifts() {
    return has(Columns.SHIFTS_TABLE);
  }

  /** Whether the jobs have a column, such as size, whose reading depends on the machines. */
  public boolean jobsDependOnMachines() {
    Layout table = Columns.JOBS_TABLE;
    return source(table)
        .flatMap(source -> new HeaderFinder(source, table, choices(table)).header())
        .filter(header -> Columns.BEYOND_BASIC.stream().anyMatch(header::has))
        .isPresent();
  }

  /** What messages call the plant. */
  public String name() {
    return name;
  }

  ReadOptions options() {
    return options;
  }

  OptionalInt machineCount() {
    return machineCount;
  }

  /** The machines that were given in place of a table, if any. */
  List<Machine> machinesWithoutTable() {
    return machineCount.isPresent()
        ? Equipment.numbered(Collections.nCopies(machineCount.getAsInt(), 0L)).machines()
        : namedMachines;
  }

  boolean has(Layout table) {
    return tables.containsKey(table);
  }

  /** The table's content, if there is one. Its file is read only once, since it may be a pipe. */
  Optional<TableSource> source(Layout table) {
    return Optional.ofNullable(tables.get(table))
        .map(file -> read.computeIfAbsent(table, unused -> file.get()));
  }

  ColumnChoices choices(Layout table) {
    return columnFlags.of(table);
  }

  List<Path> sources() {
    return sources;
  }

  List<String> warnings() {
    return warnings;
  }

  private void use(Layout table, Path file) {
    sources.add(file);
    tables.put(table, () -> sourceIn(FileBytes.read(file), table));
  }

  private void addFolder(Path folder) {
    List<String> unused = new ArrayList<>();
    Map<Layout, Path> found = new HashMap<>();
    for (Path file : list(folder)) {
      Matcher fileName = TABLE_FILE.matcher(String.valueOf(file.getFileName()));
      if (!fileName.matches() || isForPeople(fileName.group(1))) {
        continue;
      }
      Optional<Layout> table = tableNamed(fileName.group(1));
      Path rival = table.map(layout -> found.put(layout, file)).orElse(null);
      if (rival != null) {
        throw new BadInputException(
            "%s has both %s and %s. Remove or rename one."
                .formatted(name, rival.getFileName(), file.getFileName()));
      }
      if (table.isEmpty()) {
        unused.add(fileName.group());
      }
    }
    found.forEach(this::use);
    warnOfUnused(unused, "jobs.csv, machines.csv, setups.csv, downtime.csv and shifts.csv");
  }

  private void addFile(FileBytes file) {
    if (!file.isZip()) {
      TableSource jobs = sourceIn(file, Columns.JOBS_TABLE);
      tables.put(Columns.JOBS_TABLE, () -> jobs);
      return;
    }
    Workbook workbook = Workbook.open(file);
    List<String> unused = new ArrayList<>();
    for (Workbook.Sheet sheet : workbook.sheets()) {
      Optional<Layout> table = tableNamed(sheet.title());
      if (table.isPresent() && !has(table.get())) {
        tables.put(table.get(), () -> TableSource.of(sheet.grid()));
      } else if (sheet.visible() && !isForPeople(sheet.title())) {
        unused.add(sheet.title());
      }
    }
    if (has(Columns.JOBS_TABLE) && options.sheet() == null && tables.size() > 1) {
      warnOfUnused(unused, "sheets named jobs, machines, setups, downtime and shifts");
    }
    tables.put(Columns.JOBS_TABLE, () -> sheetFor(Columns.JOBS_TABLE, workbook));
  }

  private TableSource sourceIn(FileBytes file, Layout table) {
    if (file.isZip()) {
      return sheetFor(table, Workbook.open(file));
    }
    if (options.sheet() != null && table.equals(Columns.JOBS_TABLE)) {
      throw new BadInputException(file.name() + " is no workbook, so leave out --sheet.");
    }
    return TableSource.of(FileText.of(file, options.encoding()));
  }

  /** The sheet that the user names, else that with the table's name, else that with its columns. */
  private TableSource sheetFor(Layout table, Workbook workbook) {
    String chosen = table.equals(Columns.JOBS_TABLE) ? options.sheet() : null;
    if (chosen != null) {
      return workbook
          .sheet(chosen)
          .map(sheet -> TableSource.of(sheet.grid()))
          .orElseThrow(
              () ->
                  new BadInputException(
                      "%s has no sheet %s. Give --sheet %s."
                          .formatted(
                              workbook.name(),
                              Printable.quoted(chosen),
                              titles(workbook.sheets()))));
    }
    List<Workbook.Sheet> others = new ArrayList<>();
    for (Workbook.Sheet sheet : workbook.sheets()) {
      Optional<Layout> named = tableNamed(sheet.title());
      if (named.equals(Optional.of(table))) {
        return TableSource.of(sheet.grid());
      }
      if (named.isEmpty() && sheet.visible() && !TableSource.of(sheet.grid()).isEmpty()) {
        others.add(sheet);
      }
    }
    List<Workbook.Sheet> fitting = others.stream().filter(sheet -> holds(sheet, table)).toList();
    if (fitting.size() > 1) {
      throw new BadInputException(
          "%s has several sheets that could hold the %s: %s. %s"
              .formatted(
                  workbook.name(),
                  table.name(),
                  titles(fitting),
                  table.equals(Columns.JOBS_TABLE)
                      ? "Choose one with --sheet."
                      : "Name the right one " + table.name() + "."));
    }
    return Stream.concat(fitting.stream(), others.stream())
        .findFirst()
        .map(sheet -> TableSource.of(sheet.grid()))
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s has no sheet of %2$s. Add one, and name it %2$s."
                        .formatted(workbook.name(), table.name())));
  }

  private boolean holds(Workbook.Sheet sheet, Layout table) {
    return new HeaderFinder(TableSource.of(sheet.grid()), table, choices(table))
        .found(table.required());
  }

  private void warnOfUnused(List<String> unused, String expected) {
    if (!unused.isEmpty()) {
      warnings.add(
          "%s: not read: %s. A plant's tables are %s."
              .formatted(name, Printable.shortened(Wording.list(unused), 200), expected));
    }
  }

  /** Letter case, hyphens and a final s do not matter, so "Set-ups" and "setup" are both known. */
  private static Optional<Layout> tableNamed(String title) {
    String plain = String.join("", Heading.words(title)).replaceFirst("s$", "");
    return Columns.TABLES.stream()
        .filter(table -> table.name().replaceFirst("s$", "").equals(plain))
        .findFirst();
  }

  private static boolean isForPeople(String title) {
    return FOR_PEOPLE.contains(String.join("", Heading.words(title)));
  }

  private static String titles(List<Workbook.Sheet> sheets) {
    return Wording.alternatives(sheets.stream().map(s -> Printable.quoted(s.title())).toList());
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> !Files.isDirectory(file)).sorted().toList();
    } catch (IOException failure) {
      throw new BadInputException(folder + " cannot be read: " + failure.getMessage(), failure);
    }
  }
}
