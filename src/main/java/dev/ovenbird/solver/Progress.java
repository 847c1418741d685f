package dev.ovenbird.solver;

import org.jspecify.annotations.Nullable;

/** What a solve knows so far, and how much work it has left. The engines write to it. */
final class Progress {

  /** About a millisecond of warm work. */
  private static final long STEPS_BETWEEN_CALLS = 100_000;

  private final Tolerance tolerance;
  private final Supervisor supervisor;
  private final long stepLimit;

  private long steps;
  private long nextCall;
  private boolean stopped;

  private long objective;
  private @Nullable Timetable timetable;
  private long bound;
  private Problem witness;

  /** The objective of a plan that the caller would rather keep, even if it is not the best. */
  private final long preferred;

  Progress(
      SolveOptions options,
      Tolerance tolerance,
      long objective,
      long preferred,
      long bound,
      Problem witness) {
    this.tolerance = tolerance;
    this.supervisor = options.supervisor();
    this.stepLimit = options.stepLimit();
    this.objective = objective;
    this.preferred = preferred;
    this.bound = bound;
    this.witness = witness;
    this.stopped = stepLimit == 0;
  }

  /** Counts work, about ten nanoseconds a step, and says whether more may follow. */
  boolean spend(long work) {
    steps += work;
    if (steps >= nextCall && !stopped) {
      nextCall = Math.min(stepLimit, steps + STEPS_BETWEEN_CALLS);
      stopped = steps >= stepLimit || !supervisor.carryOn(objective, bound);
    }
    return !stopped;
  }

  boolean stopped() {
    return stopped;
  }

  long steps() {
    return steps;
  }

  /** Takes a timetable that serves every job within the given objective, if that is better. */
  void offer(Timetable found, long foundObjective) {
    if (foundObjective < objective) {
      objective = foundObjective;
      timetable = found;
    }
  }

  /** Takes a bound that the given jobs alone force, if it is better. */
  void prove(long provedBound, Problem jobs) {
    if (provedBound > bound) {
      bound = provedBound;
      witness = jobs;
    }
  }

  long objective() {
    return objective;
  }

  /** The best timetable, or null if none has beaten the starting plan. */
  @Nullable Timetable timetable() {
    return timetable;
  }

  long bound() {
    return bound;
  }

  Problem witness() {
    return witness;
  }

  /** The gap that the present bound allows. */
  long tolerance() {
    return tolerance.at(bound);
  }

  /** The bound that ends the solve: it certifies the preferred plan while any bound still can. */
  long boundWanted() {
    long forPreferred = tolerance.leastBoundFor(preferred);
    return forPreferred <= objective ? forPreferred : tolerance.leastBoundFor(objective);
  }

  /** Whether the engine should work on. */
  boolean open() {
    return !stopped && bound < boundWanted();
  }
}
