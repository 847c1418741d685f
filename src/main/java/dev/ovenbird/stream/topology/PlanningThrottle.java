package dev.ovenbird.stream.topology;

import java.time.Duration;

/**
 * Shares a stream thread between planning and input. Streams reads fewer records the more it
 * punctuates, so unpaced planning could starve its own input. While input lags, planning gets
 * little: its plans would be out of date anyway.
 */
final class PlanningThrottle {

  private static final double USUAL_SHARE = 0.7;
  private static final double SHARE_WHILE_BEHIND = 0.1;

  /** Planning may run flat out for this long before it has to share. */
  private static final long BURST = 300;

  /**
   * A tick is charged at most this, or one huge batch would stop all planning for seconds after it.
   */
  private static final long MAX_CHARGE = 500;

  private static final ThreadLocal<PlanningThrottle> OF_THREAD =
      ThreadLocal.withInitial(PlanningThrottle::new);

  private long lastLook;
  private long behindUntil;
  private double earned;
  private double spent;

  static PlanningThrottle ofThisThread() {
    return OF_THREAD.get();
  }

  void readLateRecord(long wallTime) {
    behindUntil = wallTime + BURST;
  }

  /**
   * Charges one task's planning.
   *
   * @return the planning time that all tasks have spent so far. The task plans again once the
   *     thread has earned that much. What others spend later does not delay it, so tasks are served
   *     in turn.
   */
  double charge(Duration took) {
    spent = Math.max(spent, earned) + Math.min(took.toMillis(), MAX_CHARGE);
    return spent;
  }

  boolean admits(double spentAtLastTick, long wallTime) {
    double share = lastLook < behindUntil ? SHARE_WHILE_BEHIND : USUAL_SHARE;
    earned += Math.max(0, wallTime - lastLook) * share;
    lastLook = wallTime;
    return spentAtLastTick <= earned + BURST;
  }
}
