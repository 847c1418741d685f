package dev.ovenbird.solver;

/** Cuts the jobs that a proof touched down to few that still force its bound. */
final class Witness {

  /** A witness of up to so many jobs is easy to read, and is worth less work. */
  private static final int READABLE = 12;

  private Witness() {}

  /** Leaves out one job after another, and keeps whatever the new proof needs, if there is one. */
  static Problem shrink(Problem jobs, long bound, Budget budget) {
    long whenReadable = 2000 + budget.steps() / 8;
    long allowance = jobs.size <= READABLE ? whenReadable : 20_000 + budget.steps() / 2;
    budget.allow(allowance);
    if (jobs.size == 1 || !budget.spend(JobIndex.cost(jobs))) {
      return jobs;
    }
    Backtracker search = new Backtracker(new JobIndex(jobs), budget);
    long[] kept = Bits.all(jobs.size);
    long[] untried = Bits.all(jobs.size);
    while (Bits.count(untried) > 0 && budget.remains()) {
      int job = search.leastBlamed(untried);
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
