package dev.ovenbird.solver;

/** Counts a solve's steps, holds them to the limit, and keeps the supervisor informed. */
final class Budget {

  /** About a millisecond of warm work. */
  private static final long STEPS_BETWEEN_CALLS = 100_000;

  private final Supervisor supervisor;
  private final long limit;

  private long steps;
  private long nextCall;
  private long phaseEnd = Long.MAX_VALUE;
  private boolean stopped;
  private long objective;
  private long bound;

  Budget(SolveOptions options) {
    supervisor = options.supervisor();
    limit = options.stepLimit();
    stopped = limit == 0;
  }

  /** Counts work, about ten nanoseconds a step, and says whether more may follow. */
  boolean spend(long work) {
    steps += work;
    if (steps >= nextCall && !stopped) {
      nextCall = Math.min(limit, steps + STEPS_BETWEEN_CALLS);
      stopped = steps >= limit || !supervisor.carryOn(objective, bound);
    }
    return remains();
  }

  boolean remains() {
    return !stopped && steps < phaseEnd;
  }

  long steps() {
    return steps;
  }

  /** Starts a phase that may take so many steps, within the solve's own limit. */
  void allow(long work) {
    phaseEnd = steps + work;
  }

  /** Tells the supervisor of better figures at once. */
  void report(long newObjective, long newBound) {
    objective = newObjective;
    bound = newBound;
    nextCall = steps;
    spend(0);
  }
}
