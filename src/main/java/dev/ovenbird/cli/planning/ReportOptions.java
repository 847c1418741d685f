package dev.ovenbird.cli.planning;

import dev.ovenbird.cli.options.JobFileOptions;
import dev.ovenbird.files.report.Format;
import dev.ovenbird.files.report.GanttChart;
import dev.ovenbird.files.report.Report;
import dev.ovenbird.text.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a plan goes. A mixin for solve, simulate and demo. */
final class ReportOptions {

  @Option(
      names = {"-f", "--format"},
      order = 100,
      paramLabel = "table|json|csv",
      description = "What to print. Default: table.")
  private Format format = Format.TABLE;

  @Option(
      names = "--gantt",
      order = 101,
      paramLabel = "FILE.svg",
      description = "Also draw a Gantt chart.")
  private @Nullable String gantt;

  /** Refuses a chart that could not be written, before any long work is spent on it. */
  void check() {
    if (gantt == null) {
      return;
    }
    // This also keeps a slip such as "--gantt jobs.csv" from overwriting the jobs.
    if (!gantt.toLowerCase(Locale.ROOT).endsWith(".svg")) {
      throw new BadInputException("--gantt " + gantt + ": the chart's name must end in .svg.");
    }
    Path chart = JobFileOptions.path(gantt).toAbsolutePath();
    Path folder = chart.resolveSibling("");
    boolean writable =
        Files.exists(chart)
            ? Files.isWritable(chart) && !Files.isDirectory(chart)
            : Files.isDirectory(folder) && Files.isWritable(folder);
    if (!writable) {
      throw new BadInputException(
          "--gantt " + gantt + " cannot be written. Name a file in a directory that exists.");
    }
  }

  void print(Report report, PrintWriter out) {
    format.write(report, out);
    if (gantt != null) {
      try {
        Files.writeString(JobFileOptions.path(gantt), GanttChart.draw(report));
      } catch (IOException failure) {
        throw new UncheckedIOException(
            "--gantt " + gantt + " could not be written: " + failure.getMessage(), failure);
      }
    }
  }
}
