package dev.ovenbird.line.planning;

import java.time.Duration;

/**
 * Guesses when something overdue will happen. The guess moves in doubling steps: work drifts away
 * from a stuck machine, and yet the plan does not change every second.
 */
public final class OverdueEstimate {

  /** A report this late is still on time. */
  private static final long GRACE = Duration.ofSeconds(30).toMillis();

  private OverdueEstimate() {}

  /** When to expect what was due at {@code due} and has not been reported. */
  static long expected(long due, long now) {
    return now < due + GRACE ? due : nextChange(due, now);
  }

  /** When {@link #expected} next changes. */
  public static long nextChange(long due, long now) {
    long delay = GRACE;
    while (due + delay <= now) {
      delay *= 2;
    }
    return due + delay;
  }
}
