package dev.ovenbird.files.report;

import dev.ovenbird.files.report.TimeAxis.Mark;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Draws a stretch of time: its axis, a lane for each machine, and the batches on them. */
final class GanttStrip {

  private static final int LEFT = GanttChart.MARGIN + 84;
  private static final int SPAN = GanttChart.WIDTH - GanttChart.MARGIN - 24 - LEFT;
  private static final int NARROWEST_BAR = 3;
  private static final int FONT = 11;
  private static final int LINE = 13;

  private final Report report;
  private final TimeFormatter terms;
  private final Svg svg;
  private final int laneHeight;
  private final BitSet late = new BitSet();
  private final List<List<Integer>> byMachine = new ArrayList<>();
  private int worst = -1;

  /** Prepares to draw strips that have the given number of lanes between them. */
  GanttStrip(Report report, TimeFormatter terms, Svg svg, int lanes) {
    this.report = report;
    this.terms = terms;
    this.svg = svg;
    this.laneHeight = lanes <= 8 ? 68 : lanes <= 24 ? 42 : lanes <= 100 ? 24 : 14;
    for (int machine = 0; machine < report.instance().machines(); machine++) {
      byMachine.add(new ArrayList<>());
    }
    boolean dated = report.instance().dated();
    long blankDue = report.instance().blankDue();
    Job worstJob = report.outcome().worstJob().orElseThrow();
    List<Batch> batches = report.plan().batches();
    for (int i = 0; i < batches.size(); i++) {
      Batch batch = batches.get(i);
      byMachine.get(batch.machine() - 1).add(i);
      for (Job job : batch.jobs()) {
        if (dated && batch.end() + job.delivery() > job.due().orElse(blankDue)) {
          late.set(i);
        }
        worst = job.equals(worstJob) ? i : worst;
      }
    }
  }

  /** Draws the strip below the given height, and returns its lower edge. */
  double draw(List<Mark> marks, double above) {
    Stretch stretch = new Stretch(marks.get(0).at(), marks.get(marks.size() - 1).at());
    double top = above + (marks.get(0).heading().isEmpty() ? 38 : 52);
    for (int machine = 0; machine < byMachine.size(); machine++) {
      double y = top + machine * laneHeight;
      svg.box("lane", LEFT, y + 1, SPAN, laneHeight - 2, "");
      svg.text("name", GanttChart.MARGIN, y + laneHeight / 2.0 + 4, "Machine " + (machine + 1));
    }
    double height = (double) byMachine.size() * laneHeight;
    drawAxis(marks, stretch, top, height);
    for (int machine = 0; machine < byMachine.size(); machine++) {
      drawLane(byMachine.get(machine), stretch, top + machine * laneHeight);
    }
    return top + height;
  }

  private void drawAxis(List<Mark> marks, Stretch stretch, double top, double height) {
    String heading = "";
    double freeFrom = 0;
    for (Mark mark : marks) {
      double x = stretch.x(mark.at());
      svg.box("grid", x - 0.5, top - 4, 1, height + 4, "");
      double half = Svg.width(mark.label(), 12) / 2;
      if (x - half < freeFrom) {
        continue;
      }
      freeFrom = x + half;
      svg.text("middle quiet", x, top - 8, mark.label());
      if (!mark.heading().equals(heading)) {
        heading = mark.heading();
        svg.text("middle strong small", x, top - 23, heading);
      }
    }
  }

  private void drawLane(List<Integer> batches, Stretch stretch, double top) {
    double inset = laneHeight > 20 ? 4 : 2;
    double y = top + inset;
    double height = laneHeight - 2 * inset;
    // Batches too thin to draw are merged by pixel, so a huge plan still makes a small file.
    BitSet busy = new BitSet();
    BitSet busyAndLate = new BitSet();
    List<Integer> bars = new ArrayList<>();
    for (int index : batches) {
      Batch batch = report.plan().batches().get(index);
      if (!stretch.shows(batch)) {
        continue;
      }
      double from = stretch.x((double) batch.start());
      double to = stretch.x((double) batch.end());
      if (to - from >= NARROWEST_BAR || index == worst || batches.size() <= SPAN / NARROWEST_BAR) {
        bars.add(index == worst ? bars.size() : 0, index);
      } else {
        (late.get(index) ? busyAndLate : busy).set((int) from, (int) to + 1);
      }
    }
    drawPixels("batch dense", busy, y, height);
    drawPixels("late dense", busyAndLate, y, height);
    bars.forEach(index -> drawBar(index, stretch, y, height));
  }

  private void drawPixels(String style, BitSet pixels, double y, double height) {
    for (int from = pixels.nextSetBit(0); from >= 0; ) {
      int to = pixels.nextClearBit(from);
      svg.box(style, from, y, to - from, height, "");
      from = pixels.nextSetBit(to);
    }
  }

  private void drawBar(int index, Stretch stretch, double y, double height) {
    Batch batch = report.plan().batches().get(index);
    double x = stretch.x((double) batch.start());
    double width = Math.max(1, stretch.x((double) batch.end()) - x);
    String tooltip =
        "Batch %d, %s to %s: %s"
            .formatted(
                index + 1,
                terms.time(batch.start()),
                terms.time(batch.end()),
                TimeFormatter.ids(batch.jobs(), 20));
    String style = (late.get(index) ? "late" : "batch") + (index == worst ? " worst" : "");
    svg.box(style, x, y, width, height, tooltip);

    double room = width - 7;
    int lines = (int) (height - 2) / LINE;
    String number = "#" + (index + 1);
    String counted = number + " · " + TimeFormatter.count(batch.jobs().size(), "job");
    if (lines == 0 || Svg.width(number, FONT) > room) {
      return;
    }
    double baseline = y + (lines == 1 ? height / 2 + 4 : LINE + 1);
    svg.text("small strong", x + 4, baseline, Svg.width(counted, FONT) <= room ? counted : number);
    for (String line : idsThatFit(batch.jobs(), room, lines - 1)) {
      svg.text("small", x + 4, baseline += LINE, line);
    }
  }

  /** As many ids as fit, ending in {@code +3} if some do not. */
  private static List<String> idsThatFit(List<Job> jobs, double room, int lines) {
    List<String> shown = new ArrayList<>();
    int next = 0;
    while (shown.size() < lines && next < jobs.size()) {
      boolean lastLine = shown.size() == lines - 1;
      String line = "";
      while (next < jobs.size()) {
        String longer = (line.isEmpty() ? "" : line + ", ") + TimeFormatter.id(jobs.get(next));
        if (Svg.width(longer + (lastLine ? more(jobs.size() - next - 1) : ""), FONT) > room) {
          break;
        }
        line = longer;
        next++;
      }
      if (line.isEmpty()) {
        String rest = more(jobs.size() - next).strip();
        if (next > 0 && Svg.width(rest, FONT) <= room) {
          shown.add(rest);
        }
        break;
      }
      shown.add(lastLine ? line + more(jobs.size() - next) : line);
    }
    return shown;
  }

  private static String more(int jobs) {
    return jobs == 0 ? "" : " +" + jobs;
  }

  /** The ticks that a strip shows. */
  private record Stretch(double from, double to) {

    boolean shows(Batch batch) {
      double start = (double) batch.start();
      double end = (double) batch.end();
      return start == end ? from <= start && start <= to : start < to && end > from;
    }

    double x(double ticks) {
      return LEFT + SPAN * Math.max(0, Math.min(1, (ticks - from) / (to - from)));
    }
  }
}
