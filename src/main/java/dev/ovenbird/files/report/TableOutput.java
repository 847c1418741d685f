package dev.ovenbird.files.report;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Outcome;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The report for a terminal. The figures come last, where a long table leaves them in sight. */
final class TableOutput {

  private static final int WIDTH = 100;
  private static final int NARROWEST_LIST = 40;
  private static final int BATCHES_SHOWN = 1_000;
  private static final int JOBS_SHOWN = 100;
  private static final String GAP = "  ";

  private final Report report;
  private final TimeFormatter terms;
  private final Writer out;

  private TableOutput(Report report, Writer out) {
    this.report = report;
    this.terms = new TimeFormatter(report.file().scale(), report.plan());
    this.out = out;
  }

  static void write(Report report, Writer out) throws IOException {
    if (report.instance().jobs().isEmpty()) {
      out.write("No jobs, so the plan is empty.\n");
      return;
    }
    TableOutput table = new TableOutput(report, out);
    table.writeBatches();
    table.writeParagraph(Explanation.size(report, table.terms));
    out.write('\n');
    table.writeFigures();
    table.writeParagraph(String.join(" ", Explanation.sentences(report, table.terms)));
  }

  private void writeBatches() throws IOException {
    List<Batch> all = report.plan().batches();
    List<Batch> shown = all.subList(0, Math.min(all.size(), BATCHES_SHOWN));
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("batch", "machine", "start", "end"));
    for (Batch batch : shown) {
      rows.add(
          List.of(
              String.valueOf(rows.size()),
              String.valueOf(batch.machine()),
              terms.time(batch.start()),
              terms.time(batch.end())));
    }
    List<String> lines = align(rows, false);
    out.write(lines.get(0) + GAP + "jobs\n");
    int indent = lines.get(0).length() + GAP.length();
    for (int i = 0; i < shown.size(); i++) {
      String ids = TimeFormatter.ids(shown.get(i).jobs(), JOBS_SHOWN);
      List<String> wrapped = Wrapping.after(", ", ids, Math.max(NARROWEST_LIST, WIDTH - indent));
      out.write(lines.get(i + 1) + GAP + String.join("\n" + " ".repeat(indent), wrapped) + "\n");
    }
    if (shown.size() < all.size()) {
      out.write("and %,d more batches\n".formatted(all.size() - shown.size()));
    }
    if (shown.size() < all.size() || shown.stream().anyMatch(b -> b.jobs().size() > JOBS_SHOWN)) {
      writeParagraph("--format csv and --format json list every job.");
    }
  }

  private void writeFigures() throws IOException {
    List<Outcome> outcomes =
        report.byRule()
            ? List.of(report.outcome())
            : List.of(report.outcome(), report.ruleOutcome());
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        report.byRule()
            ? List.of("", "shop-floor rule")
            : List.of("", "Ovenbird", "shop-floor rule"));
    if (report.instance().dated()) {
      rows.add(row("worst lateness (objective)", outcomes, o -> terms.amount(o.objective())));
      rows.add(row("late jobs", outcomes, o -> "%,d".formatted(o.lateJobs())));
      rows.add(
          row(
              "total tardiness",
              outcomes,
              o -> terms.roughAmount(new BigDecimal(o.totalTardiness()))));
    } else {
      rows.add(row("last delivery (objective)", outcomes, o -> terms.time(o.objective())));
    }
    if (report.source() instanceof Report.Solved solved) {
      long bound = solved.solution().lowerBound();
      String worded = report.instance().dated() ? terms.amount(bound) : terms.time(bound);
      rows.add(2, List.of("proved lower bound", worded));
    }
    rows.add(
        row("mean flow time", outcomes, o -> terms.roughAmount(BigDecimal.valueOf(o.meanFlow()))));
    rows.add(row("utilisation", outcomes, o -> "%.0f%%".formatted(100 * o.utilisation())));
    rows.add(row("batches", outcomes, o -> "%,d".formatted(o.batches())));
    for (String line : align(rows, true)) {
      out.write(line + "\n");
    }
  }

  private void writeParagraph(String text) throws IOException {
    out.write("\n" + String.join("\n", Wrapping.after(" ", text, WIDTH)) + "\n");
  }

  private static List<String> row(
      String label, List<Outcome> outcomes, Function<Outcome, String> figure) {
    List<String> row = new ArrayList<>(List.of(label));
    outcomes.forEach(outcome -> row.add(figure.apply(outcome)));
    return row;
  }

  /** Pads cells into columns that are flush right, but for a first one of labels. */
  private static List<String> align(List<List<String>> rows, boolean labelled) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      List<String> padded = new ArrayList<>();
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        padded.add(labelled && i == 0 ? row.get(i) + padding : padding + row.get(i));
      }
      lines.add(String.join(GAP, padded));
    }
    return lines;
  }
}
