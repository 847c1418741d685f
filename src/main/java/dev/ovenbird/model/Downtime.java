package dev.ovenbird.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A stretch, from its start up to but not including its end, in which a machine can do nothing. */
public record Downtime(long start, long end) {

  public Downtime {
    if (start < -Job.MAX_TIME || end < start || end > Job.MAX_TIME) {
      throw new IllegalArgumentException(
          "a downtime runs from %d to %d, but must run forwards, within %d of the origin"
              .formatted(start, end, Job.MAX_TIME));
    }
  }

  /** The same time as stretches that are in order, are not empty, and do not overlap. */
  static List<Downtime> merged(List<Downtime> stretches) {
    if (stretches.isEmpty()) {
      return List.of();
    }
    List<Downtime> sorted = new ArrayList<>(stretches);
    sorted.removeIf(stretch -> stretch.start == stretch.end);
    sorted.sort(Comparator.comparingLong(Downtime::start));
    List<Downtime> merged = new ArrayList<>();
    for (Downtime next : sorted) {
      int last = merged.size() - 1;
      if (last >= 0 && next.start < merged.get(last).end) {
        Downtime open = merged.get(last);
        merged.set(last, new Downtime(open.start, Math.max(open.end, next.end)));
      } else {
        merged.add(next);
      }
    }
    return List.copyOf(merged);
  }
}
