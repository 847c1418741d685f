package dev.ovenbird.line.queue;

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
 * The summaries of the windows within the look-ahead. They follow from the queue, so they are kept
 * in memory and not stored.
 *
 * <p>Every waiting job in a window before {@code firstUnread} is either in its summary or among the
 * {@code arrivals}. Later windows are not followed at all: each is read from the queue when the
 * look-ahead reaches it, or after a restart. A summary cannot give up a job that it names, so such
 * a job's departure marks its window {@code stale}, and {@link #upTo} reads that window again.
 */
final class SummaryCache {

  /** Arrivals are summarised together, which spares a busy instance most of its cache misses. */
  private static final int MAX_ARRIVALS = 1_024;

  private final Table<QueuedJob> queue;
  private final List<QueuedJob> arrivals = new ArrayList<>();
  private final NavigableMap<Long, List<WindowSummary>> byWindow = new TreeMap<>();
  private final Set<Long> stale = new HashSet<>();
  private long firstUnread;

  /** No job waits in a window before {@code firstWindow}. */
  SummaryCache(Table<QueuedJob> queue, long firstWindow) {
    this.queue = queue;
    this.firstUnread = firstWindow;
  }

  void added(QueuedJob job, long lastWindow) {
    if (job.window() > lastWindow) {
      firstUnread = Math.min(firstUnread, job.window());
    } else if (job.window() < firstUnread) {
      arrivals.add(job);
      if (arrivals.size() >= MAX_ARRIVALS) {
        summariseArrivals();
      }
    }
  }

  /** The window is only marked, so that a run of departures costs one rereading. */
  void removed(long window, String jobId, int level) {
    summariseArrivals();
    if (stale.contains(window)) {
      return;
    }
    for (WindowSummary summary : byWindow.getOrDefault(window, List.of())) {
      if (summary.level() == level && summary.names(jobId)) {
        stale.add(window);
      } else if (summary.level() == level) {
        summary.removeUnnamed();
      }
    }
  }

  /** The summaries of the windows that start by {@code lastWindow}, in order of window. */
  List<WindowSummary> upTo(long lastWindow) {
    summariseArrivals();
    // After the look-ahead has been cut, windows beyond it count as unread again.
    Long beyond = byWindow.higherKey(lastWindow);
    firstUnread = beyond == null ? firstUnread : Math.min(firstUnread, beyond);
    byWindow.tailMap(firstUnread).clear();
    for (long window : stale) {
      if (byWindow.remove(window) != null) {
        queue.scan(window, window, this::summarise);
      }
    }
    stale.clear();
    if (firstUnread <= lastWindow) {
      long from = firstUnread;
      firstUnread = LineStatus.NEVER;
      queue.scan(
          from,
          LineStatus.NEVER,
          job -> {
            added(job, lastWindow);
            return job.window() <= lastWindow;
          });
      summariseArrivals();
    }
    List<WindowSummary> summaries = new ArrayList<>();
    byWindow.values().forEach(summaries::addAll);
    return summaries;
  }

  /** After {@link #upTo}, no window between the look-ahead and this one holds a job. */
  long nextWindow() {
    return firstUnread;
  }

  private void summariseArrivals() {
    arrivals.forEach(this::summarise);
    arrivals.clear();
  }

  private boolean summarise(QueuedJob job) {
    List<WindowSummary> levels =
        byWindow.computeIfAbsent(job.window(), unused -> new ArrayList<>(2));
    for (WindowSummary summary : levels) {
      if (summary.level() == job.level()) {
        summary.add(job);
        return true;
      }
    }
    return levels.add(new WindowSummary(job));
  }
}
