package dev.ovenbird.cli.planning;

import dev.ovenbird.cli.options.FileNames;
import dev.ovenbird.files.PlantTemplate;
import dev.ovenbird.text.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.TemporalAdjusters;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Write an example plant to fill in, as a workbook or as a folder of CSV files.",
    customSynopsis = "ovenbird template FILE.xlsx|FOLDER")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class TemplateCommand implements Runnable {

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE.xlsx|FOLDER",
      description = "What to write. Nothing that exists is overwritten.")
  private String name;

  @Override
  public void run() {
    Path path = FileNames.path(name);
    String extension = FileNames.extension(name);
    if (extension.matches("csv|xls|xlsm|ods")) {
      throw new BadInputException(
          name + ": a plant has several tables. Name a workbook that ends in .xlsx, or a folder.");
    }
    // Next week's, so that its plan does not start in the past.
    LocalDate monday =
        LocalDate.now(ZoneId.systemDefault()).with(TemporalAdjusters.next(DayOfWeek.MONDAY));
    PlantTemplate template = new PlantTemplate(monday);
    try {
      if (Files.exists(path) && !isEmptyFolder(path)) {
        throw new BadInputException(name + " exists already. Choose another name.");
      }
      if (extension.equals("xlsx")) {
        try (OutputStream out = Files.newOutputStream(path)) {
          template.writeWorkbook(out);
        }
      } else {
        template.writeFolder(path);
      }
    } catch (IOException failure) {
      throw new BadInputException(
          name + " cannot be written. Name it in a directory that exists and may be written to.",
          failure);
    }
    spec.commandLine()
        .getOut()
        .printf("Wrote %s. Put in your own jobs and ovens, then: ovenbird solve %1$s%n", name);
  }

  private static boolean isEmptyFolder(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      return false;
    }
    try (Stream<Path> files = Files.list(path)) {
      return files.findAny().isEmpty();
    }
  }
}
