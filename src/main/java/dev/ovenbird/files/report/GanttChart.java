package dev.ovenbird.files.report;

import dev.ovenbird.files.report.TimeAxis.Mark;
import dev.ovenbird.model.Batch;
import dev.ovenbird.text.Printable;
import java.util.List;

/** A plan as one page: what it achieves, a chart of the machines, and the batches to load. */
public final class GanttChart {

  static final int WIDTH = 1400;
  static final int MARGIN = 32;

  private static final int MOST_ROWS = 64;
  private static final int MOST_STRIPS = 12;
  private static final int BARS_PER_STRIP = 24;
  private static final int BATCHES_LISTED = 60;
  private static final int JOBS_LISTED = 60;
  private static final int LINE = 18;
  private static final String CSS =
      """
      text { font: 12px Helvetica, Arial, sans-serif; fill: #1f2933 }
      .title { font-size: 22px; font-weight: bold }
      .lead { font-size: 14px }
      .strong { font-weight: bold }
      .quiet { fill: #616e7c }
      .middle { text-anchor: middle }
      .small { font-size: 11px; pointer-events: none }
      .lane { fill: #f5f7fa }
      .grid { fill: #d9dee4 }
      .batch { fill: #c3ddf5; stroke: #2f6fab }
      .late { fill: #fbd5a8; stroke: #b45f06 }
      .worst { stroke: #b3122b; stroke-width: 2.5 }
      .batch.dense { fill: #5b95c9; stroke: none }
      .late.dense { fill: #dd8a2e; stroke: none }
      """;

  private final Report report;
  private final TimeFormatter terms;
  private final Svg svg = new Svg();
  private double y = MARGIN;

  private GanttChart(Report report) {
    this.report = report;
    this.terms = new TimeFormatter(report.file().scale(), report.plan());
  }

  /** An SVG document that needs no other file. */
  public static String draw(Report report) {
    GanttChart chart = new GanttChart(report);
    String file = report.file().name().replaceFirst("(?s).*[/\\\\]", "");
    String title =
        (report.source() instanceof Report.Solved ? "Batch plan: " : "Batches as run: ")
            + Printable.shortened(file, 70);
    chart.drawHeading(title);
    if (!report.plan().batches().isEmpty()) {
      chart.drawLegend();
      chart.drawStrips();
      chart.drawList();
    }
    return chart.svg.document(title, WIDTH, (int) chart.y + MARGIN, CSS);
  }

  private void drawHeading(String title) {
    svg.text("title", MARGIN, y += LINE, title);
    svg.text("lead quiet", MARGIN, y += 26, Explanation.size(report, terms));
    y += 4;
    for (String line :
        Wrapping.after(" ", String.join(" ", Explanation.sentences(report, terms)), 165)) {
      svg.text("lead", MARGIN, y += 20, line);
    }
  }

  private void drawLegend() {
    y += 28;
    double x = drawKey(MARGIN, "batch", "batch");
    if (report.outcome().lateJobs() > 0) {
      x = drawKey(x, "late", "holds a late job");
    }
    drawKey(x, "lane worst", "sets the objective");
    y += 8;
  }

  private double drawKey(double x, String style, String meaning) {
    svg.box(style, x, y - 11, 22, 13, "");
    svg.text("quiet", x + 29, y, meaning);
    return x + 46 + Svg.width(meaning, 12);
  }

  /** A long plan is cut into strips, as text is into lines, until a usual batch can be read. */
  private void drawStrips() {
    List<Batch> batches = report.plan().batches();
    long first = batches.get(0).start();
    long last = batches.stream().mapToLong(Batch::end).max().orElse(first);
    long[] lengths = batches.stream().mapToLong(b -> b.end() - b.start()).sorted().toArray();
    double usual = Math.max(1, lengths[lengths.length / 2]);
    int machines = report.instance().machines();
    int most = Math.min(MOST_STRIPS, Math.min(MOST_ROWS / machines, batches.size() / 8));
    int wanted = (int) Math.max(1, Math.min(most, (last - first) / usual / BARS_PER_STRIP + 1));
    List<List<Mark>> strips = TimeAxis.strips(report.file().scale(), first, last, wanted);
    GanttStrip strip = new GanttStrip(report, terms, svg, strips.size() * machines);
    for (List<Mark> marks : strips) {
      y = strip.draw(marks, y);
    }
  }

  /** Bars are too small to name every job, so a plan that fits a page is also spelled out. */
  private void drawList() {
    List<Batch> batches = report.plan().batches();
    y += 36;
    if (batches.size() > BATCHES_LISTED) {
      svg.text("quiet", MARGIN, y, "--format csv lists the jobs of every batch by its number.");
      return;
    }
    drawListRow("strong", "Batch", "Machine", "Start", "End", "Jobs");
    for (int i = 0; i < batches.size(); i++) {
      Batch batch = batches.get(i);
      svg.box("grid", MARGIN, y + 6, WIDTH - 2 * MARGIN, 1, "");
      y += LINE + 3;
      List<String> ids = Wrapping.after(", ", TimeFormatter.ids(batch.jobs(), JOBS_LISTED), 115);
      drawListRow(
          "cell",
          String.valueOf(i + 1),
          String.valueOf(batch.machine()),
          terms.time(batch.start()),
          terms.time(batch.end()),
          ids.get(0));
      for (String more : ids.subList(1, ids.size())) {
        y += LINE - 2;
        drawListRow("cell", "", "", "", "", more);
      }
    }
  }

  private void drawListRow(String style, String... cells) {
    int[] columns = {0, 60, 135, 315, 495};
    for (int i = 0; i < cells.length; i++) {
      if (!cells[i].isEmpty()) {
        svg.text(style, MARGIN + columns[i], y, cells[i]);
      }
    }
  }
}
