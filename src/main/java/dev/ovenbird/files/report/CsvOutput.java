package dev.ovenbird.files.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One row for each job, safe to open in a spreadsheet. */
final class CsvOutput {

  private static final String STARTS_A_FORMULA = "=+-@\t\r＝＋－＠";
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\t\r\n]]");

  /** A spreadsheet that splits at these would find the start of a cell inside an id. */
  private static final QuoteStrategy OTHER_SEPARATORS =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
          return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0;
        }
      };

  private CsvOutput() {}

  static void write(Report report, Writer out) throws IOException {
    TimeFormatter terms = new TimeFormatter(report.file().scale(), report.plan());
    boolean dated = report.instance().dated();
    long blankDue = report.instance().blankDue();
    CsvWriter csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(OTHER_SEPARATORS)
            .build(out);
    List<String> row =
        new ArrayList<>(List.of("id", "batch", "machine", "start", "end", "delivered"));
    if (dated) {
      row.add("lateness");
    }
    csv.writeRecord(row);
    int number = 0;
    for (Batch batch : report.plan().batches()) {
      row.set(1, String.valueOf(++number));
      row.set(2, String.valueOf(batch.machine()));
      row.set(3, time(terms, batch.start()));
      row.set(4, time(terms, batch.end()));
      for (Job job : batch.jobs()) {
        long delivered = batch.end() + job.delivery();
        row.set(0, asText(job.id()));
        row.set(5, time(terms, delivered));
        if (dated) {
          row.set(6, terms.number(delivered - job.due().orElse(blankDue)));
        }
        csv.writeRecord(row);
      }
    }
    csv.flush();
  }

  /** Spreadsheets take a timestamp for a date only with a space in place of the T. */
  private static String time(TimeFormatter terms, long ticks) {
    return terms
        .timestamp(ticks)
        .map(iso -> iso.replace('T', ' '))
        .orElseGet(() -> terms.number(ticks));
  }

  private static String asText(String id) {
    String plain = CONTROL.matcher(id).replaceAll("\ufffd");
    return STARTS_A_FORMULA.indexOf(plain.charAt(0)) >= 0 ? "'" + plain : plain;
  }
}
