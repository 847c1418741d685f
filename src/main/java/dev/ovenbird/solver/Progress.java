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

  /** The objective of a plan that the caller would rather keep, even if it is not the best. */
  private final OptionalLong incumbent;

  /** The best schedule of all jobs. */
  private Schedule best;

  /** A timetable for the kernel in hand that will make a better one. */
  private @Nullable Timetable timetable;

  /** Of the best schedule, or at most this once the timetable is expanded. */
  private long objective;

  private long bound;
  private Problem witness;

  /** By how much expanding the kernel in hand may raise an objective. */
  private long loss;

  private boolean polishing;

  /** Starts from a schedule, and from the bound of the job that is worst off even on its own. */
  Progress(Budget budget, Tolerance tolerance, Schedule start, OptionalLong incumbent) {
    this.budget = budget;
    this.tolerance = tolerance;
    this.best = start;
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

  /** From now on, offers are schedules of this kernel. */
  void narrowTo(Kernel kernel) {
    loss = kernel.loss();
  }

  /** Ends the work on a kernel, and expands the best that was offered to all jobs. */
  void widenFrom(Kernel kernel) {
    loss = 0;
    if (timetable != null) {
      best = kernel.expand(timetable);
      timetable = null;
      objective = best.objective();
      budget.report(objective, bound);
    }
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
    if (!polishing && bound >= boundThatCertifies() && !keepsIncumbent()) {
      polishing = true;
      // Grows with the jobs, for the longer a file, the more time one percent of it is.
      budget.allow(budget.steps() / 8 + 2000 + 12L * best.problem().size);
    }
    return budget.remains() && bound < boundWanted();
  }

  /** The bound that is enough for the kernel in hand. */
  long boundWanted() {
    long wanted = polishing ? toBeat() : boundThatCertifies();
    // On a kernel too coarse to certify with, a gap much below its loss is wasted work.
    return 2 * loss > tolerance() ? Math.min(wanted, toBeat() - loss / 3) : wanted;
  }

  /** Certifies the incumbent for as long as any bound still can, and then the best plan. */
  private long boundThatCertifies() {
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
    return polishing ? bound : bound + Math.max(tolerance() - loss, loss / 3);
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

  Schedule best() {
    return best;
  }

  /** The batches of the best schedule. */
  Timetable timetable() {
    return timetable == null ? best.batches() : timetable;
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
