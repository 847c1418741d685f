package dev.ovenbird.stream;

import java.time.Duration;

/**
 * Leaves half of a stream thread's time for input, however many lines want replanning. Streams
 * reads fewer records the more it punctuates, so unpaced planning could starve its own input.
 */
final class Pacer {

  /** Planning may run flat out for this long before it has to share. */
  private static final long BURST = Duration.ofSeconds(1).toMillis();

  /** One huge batch is not paid for by a long silence. */
  private static final long LONGEST_CHARGE = Duration.ofMillis(500).toMillis();

  private long paidUpAt;

  /**
   * Charges one task's planning. Each task waits out only the debt as of its own turn, so tasks are
   * served in rotation.
   *
   * @return when the task may plan again
   */
  long charge(long startedAt, long tookMillis) {
    paidUpAt = Math.max(paidUpAt, startedAt) + 2 * Math.min(tookMillis, LONGEST_CHARGE);
    return paidUpAt - BURST;
  }
}
