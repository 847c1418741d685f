package dev.ovenbird.line.input;

import dev.ovenbird.solver.SolveOptions;
import java.time.Duration;

/**
 * How a line plans and dispatches.
 *
 * @param window the width of a release window
 * @param lookAhead jobs released further ahead are not planned yet
 * @param replanPeriod how long changes are gathered before the plan follows them
 * @param lead how long before its start a batch turns firm
 * @param startTimeout how long after its start an unstarted assignment is revoked
 * @param maxFailures a job is given up at this many failures
 * @param remember how long finished jobs and batches are remembered
 */
public record Policy(
    double epsilon,
    long window,
    long lookAhead,
    long replanPeriod,
    long lead,
    long startTimeout,
    int maxFailures,
    long remember) {

  public static final Policy DEFAULT =
      new Policy(
          SolveOptions.defaults().epsilon(),
          Duration.ofMinutes(5).toMillis(),
          Duration.ofHours(24).toMillis(),
          Duration.ofSeconds(1).toMillis(),
          Duration.ofMinutes(1).toMillis(),
          Duration.ofMinutes(15).toMillis(),
          3,
          Duration.ofDays(7).toMillis());

  /** The start of the window that holds a release time. */
  public long windowOf(long release) {
    return Math.floorDiv(release, window) * window;
  }

  /**
   * When a job without a due date counts as due. At first that is a look-ahead from now, so that
   * fresh jobs are equally urgent. Once the job has waited a look-ahead the date stops moving, so
   * it grows urgent and cannot starve.
   */
  public long dueWithoutDate(long windowStart, long now) {
    return Math.min(now, windowStart + lookAhead) + lookAhead;
  }
}
