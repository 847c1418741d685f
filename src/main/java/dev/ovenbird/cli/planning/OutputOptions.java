package dev.ovenbird.cli.planning;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ovenbird.cli.options.FileNames;
import dev.ovenbird.files.Plant;
import dev.ovenbird.files.report.GanttChart;
import dev.ovenbird.files.report.OutputFormat;
import dev.ovenbird.files.report.PlanReport;
import dev.ovenbird.files.report.WorkbookOutput;
import dev.ovenbird.files.table.CsvStyle;
import dev.ovenbird.text.BadInputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a plan goes. A mixin for solve, simulate and demo. */
final class OutputOptions {

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  @Option(
      names = {"-f", "--format"},
      order = 100,
      paramLabel = "table|json|csv",
      description = "What to print. Default: table.")
  private OutputFormat format = OutputFormat.TABLE;

  @Option(
      names = {"-o", "--output"},
      order = 101,
      paramLabel = "FILE.xlsx",
      description = "Also write the plan to a workbook, or to a file that ends in .csv or .json.")
  private @Nullable String output;

  @Option(
      names = "--gantt",
      order = 102,
      paramLabel = "FILE.svg",
      description = "Also draw a Gantt chart.")
  private @Nullable String gantt;

  @Option(
      names = "--csv-like-input",
      order = 103,
      description = "Write CSV with the job file's separator and decimal mark.")
  private boolean csvLikeInput;

  /** Refuses a file that could not be written, before any long work is spent on it. */
  void check() {
    if (gantt != null) {
      // This also keeps a slip such as "--gantt jobs.csv" from overwriting the jobs.
      if (!FileNames.extension(gantt).equals("svg")) {
        throw new BadInputException("--gantt " + gantt + ": the chart's name must end in .svg.");
      }
      requireWritable("--gantt", gantt);
    }
    if (output != null) {
      if (!List.of("xlsx", "csv", "json").contains(FileNames.extension(output))) {
        throw new BadInputException(
            "--output " + output + ": the name must end in .xlsx, .csv or .json.");
      }
      requireWritable("--output", output);
    }
  }

  /** Refuses an output that would overwrite an input, or could not hold the plan. */
  void check(Plant plant) {
    if (output == null) {
      return;
    }
    Path target = FileNames.path(output);
    if (plant.file().sources().stream().anyMatch(source -> isSameFile(source, target))) {
      throw new BadInputException(
          "--output " + output + " would overwrite what is being planned. Choose another name.");
    }
    if (needsJobRows() && plant.file().jobs().size() > WorkbookOutput.MAX_JOBS) {
      throw new BadInputException(
          "--output %s: a sheet holds at most %,d jobs. Write a .csv file instead."
              .formatted(output, WorkbookOutput.MAX_JOBS));
    }
  }

  /** Whether the jobs' own columns will be written out again. */
  boolean needsJobRows() {
    return output != null && FileNames.extension(output).equals("xlsx");
  }

  void print(PlanReport report, PrintWriter out) {
    CsvStyle style = csvLikeInput ? report.plant().file().style() : CsvStyle.STANDARD;
    format.write(report, style, out);
    if (output != null) {
      OutputFormat text =
          FileNames.extension(output).equals("csv") ? OutputFormat.CSV : OutputFormat.JSON;
      write(
          "--output",
          output,
          needsJobRows()
              ? file -> WorkbookOutput.write(report, file)
              : file -> text.write(report, style, new OutputStreamWriter(file, UTF_8)));
    }
    if (gantt != null) {
      write("--gantt", gantt, file -> file.write(GanttChart.draw(report).getBytes(UTF_8)));
    }
  }

  private static void write(String flag, String name, Content content) {
    try (OutputStream file =
        new BufferedOutputStream(Files.newOutputStream(FileNames.path(name)))) {
      content.writeTo(file);
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "%s %s could not be written: %s".formatted(flag, name, failure.getMessage()), failure);
    }
  }

  private static void requireWritable(String flag, String name) {
    Path file = FileNames.path(name).toAbsolutePath();
    Path folder = file.resolveSibling("");
    boolean writable =
        Files.exists(file)
            ? Files.isWritable(file) && !Files.isDirectory(file)
            : Files.isDirectory(folder) && Files.isWritable(folder);
    if (!writable) {
      throw new BadInputException(
          "%s %s cannot be written. Name a file in a directory that exists.".formatted(flag, name));
    }
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException oneDoesNotExist) {
      return false;
    }
  }
}
