package dev.ovenbird.line.state;

import java.util.List;

/**
 * What a line owes and when. It is stored because input is committed whether or not the replan that
 * it calls for has run.
 *
 * @param applied how many inputs the line has taken, resends and rejections included
 * @param waiting the waiting jobs, counted by level
 * @param firstWindow no job waits before it. Reading from here skips what a store has left of
 *     windows long emptied.
 * @param queueChanged jobs that are in the plan, or should be, have come or gone since it was made
 * @param replanAt when the next replan is due, or {@link #NEVER}
 * @param replannedAt when the last replan ran, whether or not it changed the plan
 * @param oldestFinished when the oldest finished job or batch still remembered ended
 */
public record LineStatus(
    long applied,
    List<LevelCount> waiting,
    long firstWindow,
    boolean queueChanged,
    long replanAt,
    long replannedAt,
    long oldestFinished) {

  /** Later than any real time, yet safe to add a duration to. */
  public static final long NEVER = Long.MAX_VALUE / 2;

  public static final LineStatus EMPTY =
      new LineStatus(0, List.of(), NEVER, false, NEVER, -NEVER, NEVER);

  /** How many jobs of one level wait. */
  public record LevelCount(int level, long jobs) {}

  public LineStatus {
    waiting = List.copyOf(waiting);
  }

  public long waitingAbove(int level) {
    return waiting.stream().filter(count -> count.level > level).mapToLong(LevelCount::jobs).sum();
  }

  /** When the line next needs a tick, or {@link #NEVER}. */
  public long wakeAt(long remember) {
    return Math.min(replanAt, oldestFinished + remember);
  }
}
