package dev.ovenbird.files.report;

import dev.ovenbird.files.table.CsvStyle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;

/** The ways to print a report. */
public enum OutputFormat {
  /** For people: the batches, then the figures and what they mean. */
  TABLE,
  /** For programs: everything. */
  JSON,
  /** For spreadsheets: one row for each job. */
  CSV;

  /** Writes and flushes the report, and leaves the writer open. Only CSV heeds the style. */
  public void write(PlanReport report, CsvStyle style, Writer out) {
    try {
      switch (this) {
        case TABLE -> TableOutput.write(report, out);
        case JSON -> JsonOutput.write(report, out);
        case CSV -> CsvOutput.write(report, style, out);
      }
      out.flush();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
