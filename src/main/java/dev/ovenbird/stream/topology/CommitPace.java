package dev.ovenbird.stream.topology;

import java.time.Duration;

/**
 * Says when a stream thread should commit. The thread stands still during a commit, so while it
 * reads a backlog it asks for none, and leaves them to {@link Intervals#commitInBacklog}.
 */
final class CommitPace {

  /** Late records in one tick. Fewer are no load, and may come from a producer's slow clock. */
  private static final int MIN_BACKLOG = 200;

  private static final ThreadLocal<CommitPace> OF_THREAD = ThreadLocal.withInitial(CommitPace::new);

  private long lateRecords;
  private long lastTick;
  private boolean backlog;

  static CommitPace ofThisThread() {
    return OF_THREAD.get();
  }

  void readLateRecord() {
    lateRecords++;
  }

  /** The time counts from the end of the last commit, so that slow commits leave room for work. */
  boolean commitDue(Intervals intervals, Duration sinceCommit, long wallTime) {
    // Each of the thread's tasks asks at every tick.
    long tick = wallTime / intervals.tick().toMillis();
    if (tick != lastTick) {
      lastTick = tick;
      backlog = lateRecords >= MIN_BACKLOG;
      lateRecords = 0;
    }
    // The tick that is nearest to the interval commits.
    Duration soonest = intervals.commit().minus(intervals.tick().dividedBy(2));
    return !backlog && sinceCommit.compareTo(soonest) >= 0;
  }
}
