package dev.ovenbird.line.planning;

import dev.ovenbird.line.queue.ReleaseWindows;
import dev.ovenbird.line.queue.WindowSummary;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.QueuedJob;
import java.time.Duration;
import java.util.List;

/** Counts the jobs that a plan leaves out, and that would be late even if they ran at once. */
final class LateUnplannedJobs {

  /** Of the blocked jobs, and again of those beyond the look-ahead. It bounds a replan's cost. */
  private static final int MAX_READ = 2_500;

  /** Jobs that turn late one after another are counted again no more often than this. */
  private static final long MIN_RECOUNT_PERIOD = Duration.ofMinutes(1).toMillis();

  private final long now;
  private int read;
  private long late;
  private long nextTurnsLate = LineStatus.NEVER;

  /** The summaries are those of the blocked jobs within the look-ahead. */
  LateUnplannedJobs(ReleaseWindows queue, List<WindowSummary> blocked, int topLevel, long now) {
    this.now = now;
    for (long window : blocked.stream().mapToLong(WindowSummary::window).distinct().toArray()) {
      if (read < MAX_READ) {
        queue.scan(window, job -> visit(job, job.level() > topLevel));
      }
    }
    read = 0;
    queue.scanBeyondLookAhead(now, job -> visit(job, true));
  }

  long count() {
    return late;
  }

  /** When the count will have changed by time alone, or {@link LineStatus#NEVER}. */
  long recountAt() {
    return Math.max(nextTurnsLate, now + MIN_RECOUNT_PERIOD);
  }

  private boolean visit(QueuedJob job, boolean unplanned) {
    if (unplanned && job.due().isPresent()) {
      if (job.lateness(job.earliestEnd(now)).orElseThrow() > 0) {
        late++;
      } else {
        nextTurnsLate = Math.min(nextTurnsLate, job.deadline() - job.processing() + 1);
      }
    }
    return ++read < MAX_READ;
  }
}
