package dev.ovenbird.line.queue;

import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.function.Predicate;

/**
 * The queue: waiting jobs in windows by rounded release, with summaries and counts kept in step. A
 * job stays in the window where it was put, so the width can change under a full queue.
 */
public final class ReleaseWindows {

  private final LineState state;
  private final LineStatusDraft status;

  /** Soft, so that more waiting jobs than the heap can summarise cost time and not the service. */
  private SoftReference<SummaryCache> cache = new SoftReference<>(null);

  public ReleaseWindows(LineState state, LineStatusDraft status) {
    this.state = state;
    this.status = status;
  }

  public void add(QueuedJob job, long now) {
    state.queue().put(new TableKey(job.window(), job.id()), job);
    summaries().added(job, lookAheadEnd(now));
    status.firstWindow(Math.min(status.firstWindow(), job.window()));
    count(job.window(), job.level(), 1, now);
  }

  public void remove(long window, String jobId, int level, long now) {
    state.queue().remove(new TableKey(window, jobId));
    summaries().removed(window, jobId, level);
    count(window, level, -1, now);
  }

  private void count(long window, int level, int change, long now) {
    status.countWaiting(level, change);
    // A job that is left out of the plan still changes the plan's counts.
    status.replanSoon(now);
    if (window <= lookAheadEnd(now) && level <= state.pool().topLevel(now)) {
      status.changeQueue();
    }
  }

  /** The summaries to plan from. Asks for a replan when the look-ahead reaches the next window. */
  public List<WindowSummary> withinLookAhead(long now) {
    SummaryCache summaries = summaries();
    List<WindowSummary> within = summaries.upTo(lookAheadEnd(now));
    long next = summaries.nextWindow();
    if (next != LineStatus.NEVER) {
      status.replanBy(next - state.policy().lookAhead());
    }
    status.firstWindow(within.isEmpty() ? next : within.get(0).window());
    return within;
  }

  /** Visits a window's jobs until the visitor returns false. */
  public void scan(long window, Predicate<QueuedJob> visitor) {
    state.queue().scan(window, window, visitor);
  }

  /** Visits the jobs beyond the look-ahead, the nearest first, until the visitor returns false. */
  public void scanBeyondLookAhead(long now, Predicate<QueuedJob> visitor) {
    state.queue().scan(lookAheadEnd(now) + 1, LineStatus.NEVER, visitor);
  }

  /** For after a failure that may have left them half made. They are rebuilt from the queue. */
  public void discardSummaries() {
    cache.clear();
  }

  private SummaryCache summaries() {
    SummaryCache summaries = cache.get();
    if (summaries == null) {
      summaries = new SummaryCache(state.queue(), status.firstWindow());
      cache = new SoftReference<>(summaries);
    }
    return summaries;
  }

  private long lookAheadEnd(long now) {
    return now + state.policy().lookAhead();
  }
}
