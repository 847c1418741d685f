package dev.ovenbird.solver.core;

/** Counts a solve's steps, holds them to the limit, and keeps a listener informed. */
public final class Budget {

  /** Hears the best figures so far, and returns false to end the solve. */
  public interface Listener {
    boolean carryOn(long objective, long lowerBound);
  }

  /** About a millisecond of warm work. */
  private static final long STEPS_BETWEEN_CALLS = 100_000;

  private final Listener listener;
  private final long limit;

  private long steps;
  private long nextCall;
  private long phaseEnd = Long.MAX_VALUE;
  private boolean stopped;
  private long objective;
  private long bound;

  public Budget(long limit, Listener listener) {
    this.limit = limit;
    this.listener = listener;
    stopped = limit == 0;
  }

  public static Budget unlimited() {
    return new Budget(Long.MAX_VALUE, (objective, lowerBound) -> true);
  }

  /** Counts work, about ten nanoseconds a step, and says whether more may follow. */
  public boolean spend(long work) {
    steps += work;
    if (steps >= nextCall && !stopped) {
      nextCall = Math.min(limit, steps + STEPS_BETWEEN_CALLS);
      stopped = steps >= limit || !listener.carryOn(objective, bound);
    }
    return remains();
  }

  public boolean remains() {
    return !stopped && steps < phaseEnd;
  }

  public long steps() {
    return steps;
  }

  /** Starts a phase that may take so many steps, within the solve's own limit. */
  public void allow(long work) {
    phaseEnd = steps + work;
  }

  /** Tells the listener of better figures at once. */
  public void report(long newObjective, long newBound) {
    objective = newObjective;
    bound = newBound;
    nextCall = steps;
    spend(0);
  }
}
