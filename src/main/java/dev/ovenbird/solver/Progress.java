package dev.ovenbird.solver;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The best plan and bound of a solve so far, and what is still wanted of the engine: first a
 * certificate, then, for a little while, the optimum.
 */
final class Progress {

  final Budget budget;

  private final Tolerance tolerance;
  private final Schedule start;

  /** The objective of a plan that the caller would rather keep, even if it is not the best. */
  private final OptionalLong incumbent;

  private long objective;
  private @Nullable Timetable timetable;
  private long bound;
  private Problem witness;
  private long loss;
  private boolean polishing;

  /** Starts from a schedule, and from the bound of the job that is worst off even on its own. */
  Progress(Budget budget, Tolerance tolerance, Schedule start, OptionalLong incumbent) {
    this.budget = budget;
    this.tolerance = tolerance;
    this.start = start;
    this.incumbent = incumbent;
    Problem problem = start.problem();
    long[] ready = problem.readyByLevel();
    int worst = 0;
    bound = Long.MIN_VALUE;
    for (int job = 0; job < problem.size; job++) {
      long from = ready[problem.level[job]];
      from = problem.release[job] > from ? problem.release[job] : from;
      if (from + problem.length[job] + problem.tail[job] > bound) {
        bound = from + problem.length[job] + problem.tail[job];
        worst = job;
      }
    }
    witness = problem.select(new int[] {worst});
    objective = start.objective();
    budget.report(objective, bound);
  }

  /** From now on, schedules are for this kernel. */
  void narrowTo(Kernel kernel) {
    loss = kernel.loss();
  }

  /** Takes a schedule of the kernel, if it surely makes a better plan. */
  void offer(Schedule found) {
    long foundObjective = found.objective() + loss;
    if (foundObjective < objective) {
      objective = foundObjective;
      timetable = found.batches();
      budget.report(objective, bound);
    }
  }

  /** Takes a bound that the given jobs alone force, if it is better. */
  void prove(long provedBound, Problem jobs) {
    if (provedBound > bound) {
      bound = provedBound;
      witness = jobs;
      budget.report(objective, bound);
    }
  }

  /** Whether the engine should work on. */
  boolean open() {
    if (bound >= boundWanted() && !polishing && !keepsIncumbent()) {
      polishing = true;
      // Grows with the jobs, for the longer a file, the more time one percent of it is.
      budget.allow(budget.steps() / 4 + 4000 + 30L * start.problem().size);
    }
    return budget.remains() && bound < boundWanted();
  }

  /** The bound that is enough. It certifies the incumbent, for as long as any bound still can. */
  long boundWanted() {
    if (polishing) {
      return toBeat();
    }
    if (incumbent.isPresent()) {
      long forIncumbent = tolerance.leastBoundFor(incumbent.getAsLong());
      if (forIncumbent <= Math.max(bound, toBeat())) {
        return forIncumbent;
      }
    }
    return tolerance.leastBoundFor(objective);
  }

  /** The kernel's objective that is enough. */
  long objectiveWanted() {
    return polishing ? bound : bound + tolerance() - loss;
  }

  /** A schedule of the kernel is of use if its objective is below this. */
  long toBeat() {
    return objective - loss;
  }

  boolean hasIncumbent() {
    return incumbent.isPresent();
  }

  /** Whether the incumbent is within tolerance of the bound. */
  boolean keepsIncumbent() {
    return incumbent.isPresent() && incumbent.getAsLong() - bound <= tolerance();
  }

  /** Whether an engine has beaten the starting schedule. */
  boolean improved() {
    return timetable != null;
  }

  /** The batches of the best schedule. */
  Timetable timetable() {
    return timetable == null ? start.batches() : timetable;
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

  /** What ε is a share of: the bound, or with due dates the horizon. */
  long scale() {
    return tolerance.scale(bound);
  }
}
