package dev.ovenbird.solver;

import org.jspecify.annotations.Nullable;

/**
 * The jobs that need scheduling: those that no other carries, compared on a {@link Grid} if they
 * would be too many. They are real jobs, so a bound for them holds for all.
 *
 * @param all every job
 * @param grid null if the kernel is exact
 */
record Kernel(Problem all, Problem jobs, @Nullable Grid grid) {

  /** A kernel up to this size is not worth rounding. */
  private static final int SMALL = 4096;

  /**
   * The finest kernel that is small, or else the coarsest that loses at most half the tolerance.
   * Null if the budget ends first.
   */
  static @Nullable Kernel of(Problem all, long bound, long tolerance, Budget budget) {
    int[] exact = Frontier.of(all, Rows.upTo(all.size), 1, SMALL, budget);
    if (exact != null) {
      return new Kernel(all, all.select(exact), null);
    }
    long coarsest = tolerance / (2 * Grid.CELLS_LOST) + 1;
    Grid grid = Grid.of(all, Math.max(1, coarsest / 4));
    Problem jobs = grid.thin(all, bound, budget);
    while (jobs != null && jobs.size > SMALL && 2 * grid.side() <= coarsest) {
      grid = grid.doubled();
      jobs = grid.thin(jobs, bound, budget);
    }
    return jobs == null ? null : new Kernel(all, jobs, grid);
  }

  /** By how much {@link #expand} may raise an objective. */
  long loss() {
    return grid == null ? 0 : grid.loss();
  }

  /** Makes a schedule for all jobs of a timetable for the kernel. */
  Schedule expand(Timetable timetable) {
    return Schedule.expand(all, grid == null ? timetable : grid.widen(timetable, all.ready));
  }
}
