package dev.ovenbird.solver.search;

import dev.ovenbird.solver.core.Bits;
import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Verdict;
import dev.ovenbird.solver.unbounded.JobColumns;

/** Cuts the jobs that a proof touched down to few that still force its bound. */
public final class WitnessMinimizer {

  /** A witness of up to so many jobs is easy to read, and is worth less work. */
  private static final int READABLE = 12;

  private static final long MIN_STEPS_WHEN_READABLE = 2000;
  private static final long MIN_STEPS = 20_000;

  /** A proof that took far more needs hundreds of jobs, and leaving out a few helps nobody. */
  private static final long MAX_STEPS = 3_000_000;

  private WitnessMinimizer() {}

  /** Leaves out one job after another, and keeps whatever the new proof needs, if there is one. */
  public static JobColumns shrink(JobColumns jobs, long bound, Budget budget) {
    long whenReadable = MIN_STEPS_WHEN_READABLE + budget.steps() / 8;
    long allowance =
        Math.min(MAX_STEPS, jobs.size <= READABLE ? whenReadable : MIN_STEPS + budget.steps() / 2);
    budget.allow(allowance);
    if (jobs.size == 1 || !budget.spend(FitIndex.cost(jobs))) {
      return jobs;
    }
    Backtracker search = new Backtracker(new FitIndex(jobs), budget);
    long[] kept = Bits.all(jobs.size);
    long[] untried = Bits.all(jobs.size);
    while (Bits.count(untried) > 0 && budget.remains()) {
      int job = search.easiest(untried);
      long[] others = Bits.copy(kept);
      Bits.remove(others, job);
      Bits.remove(untried, job);
      search.ask(bound - 1, others);
      if (search.work(allowance / 3) == Verdict.INFEASIBLE) {
        kept = search.touched();
        Bits.keepOnly(untried, kept);
        if (allowance > whenReadable && Bits.count(kept) <= READABLE) {
          allowance = whenReadable;
          budget.allow(allowance);
        }
      }
    }
    return jobs.select(Bits.rows(kept));
  }
}
