package dev.ovenbird.line;

import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * The summaries of a queue's near windows. They follow from the queue, so they are kept in memory
 * and not stored: a window is read once, when it draws near or after a restart.
 */
final class Summaries {

  /** Arrivals are taken in together, which spares a busy instance most of its cache misses. */
  private static final int MOST_ARRIVALS = 1_024;

  private final Table<QueuedJob> queue;
  private final List<QueuedJob> arrivals = new ArrayList<>();
  private final NavigableMap<Long, List<Summary>> byWindow = new TreeMap<>();
  private final Set<Long> stale = new HashSet<>();
  private long firstUnread;

  /** No job waits in a window before {@code firstWindow}. */
  Summaries(Table<QueuedJob> queue, long firstWindow) {
    this.queue = queue;
    this.firstUnread = firstWindow;
  }

  void arrived(QueuedJob job, long horizon) {
    if (job.window() > horizon) {
      firstUnread = Math.min(firstUnread, job.window());
    } else if (job.window() < firstUnread) {
      arrivals.add(job);
      if (arrivals.size() >= MOST_ARRIVALS) {
        takeArrivals();
      }
    }
  }

  /** The window is only marked, so that a run of departures costs one rereading. */
  void left(long window, String jobId, int level) {
    takeArrivals();
    if (stale.contains(window)) {
      return;
    }
    for (Summary summary : byWindow.getOrDefault(window, List.of())) {
      if (summary.level() == level && summary.names(jobId)) {
        stale.add(window);
      }
    }
  }

  /** The summaries of the windows that start by the horizon, in order of window. */
  List<Summary> upTo(long horizon) {
    takeArrivals();
    // The horizon draws back when the look-ahead is cut.
    Long beyond = byWindow.higherKey(horizon);
    firstUnread = beyond == null ? firstUnread : Math.min(firstUnread, beyond);
    byWindow.tailMap(firstUnread).clear();
    for (long window : stale) {
      if (byWindow.remove(window) != null) {
        queue.scan(window, window, this::take);
      }
    }
    stale.clear();
    if (firstUnread <= horizon) {
      long from = firstUnread;
      firstUnread = LineStatus.NEVER;
      queue.scan(
          from,
          LineStatus.NEVER,
          job -> {
            arrived(job, horizon);
            return job.window() <= horizon;
          });
      takeArrivals();
    }
    List<Summary> summaries = new ArrayList<>();
    byWindow.values().forEach(summaries::addAll);
    return summaries;
  }

  /** After {@link #upTo}, no window between the horizon and this one holds a job. */
  long nextWindow() {
    return firstUnread;
  }

  private void takeArrivals() {
    arrivals.forEach(this::take);
    arrivals.clear();
  }

  private boolean take(QueuedJob job) {
    List<Summary> levels = byWindow.computeIfAbsent(job.window(), unused -> new ArrayList<>(2));
    for (Summary summary : levels) {
      if (summary.level() == job.level()) {
        summary.add(job);
        return true;
      }
    }
    return levels.add(new Summary(job));
  }
}
