package dev.ovenbird.files.report;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
import dev.ovenbird.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** Chooses what to write on a batch's bar: as much as fits. */
final class BarLabel {

  static final int FONT = 11;

  private BarLabel() {}

  /** The first line has the batch's number. There are none if even that does not fit. */
  static List<String> lines(PlanReport report, int index, double room, int lines) {
    Batch batch = report.plan().batches().get(index);
    List<String> parts = new ArrayList<>(List.of("#" + (index + 1)));
    if (!batch.family().equals(Job.NO_FAMILY)) {
      parts.add(Labels.name(batch.family()));
    }
    OptionalDouble fill = report.fill(batch);
    parts.add(
        fill.isPresent()
            ? Labels.percent(fill.getAsDouble())
            : Wording.count(batch.jobs().size(), "job"));
    for (int count = parts.size(); count > 0 && lines > 0; count--) {
      String first = String.join(" · ", parts.subList(0, count));
      if (Svg.width(first, FONT) <= room) {
        List<String> all = new ArrayList<>(List.of(first));
        all.addAll(idsThatFit(batch.jobs(), room, lines - 1));
        return all;
      }
    }
    return List.of();
  }

  /** As many ids as fit, ending in {@code +3} if some do not. */
  private static List<String> idsThatFit(List<Job> jobs, double room, int lines) {
    List<String> shown = new ArrayList<>();
    int next = 0;
    while (shown.size() < lines && next < jobs.size()) {
      boolean lastLine = shown.size() == lines - 1;
      String line = "";
      while (next < jobs.size()) {
        String longer = (line.isEmpty() ? "" : line + ", ") + Labels.id(jobs.get(next));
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
}
