package dev.ovenbird.solver;

import java.util.ArrayList;
import java.util.List;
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

  /** Grids with more cells than this along the horizon hardly thin a kernel that is large. */
  private static final int MOST_USEFUL_CELLS = 1024;

  /**
   * Kernels to solve in turn, from a small one to one that loses at most half the tolerance.
   * Usually that is one and the same. None if the budget ends first.
   */
  static List<Kernel> coarseToFine(Problem all, long bound, long tolerance, Budget budget) {
    int[] exact = Frontier.of(all, Rows.upTo(all.size), 1, SMALL, budget);
    if (exact != null) {
      return List.of(new Kernel(all, all.select(exact), null));
    }
    long sideAllowed = tolerance / (2 * Grid.CELLS_LOST) + 1;
    Grid grid = Grid.of(all, Math.max(1, sideAllowed / 4));
    long horizon = grid.lastRelease() + grid.longest();
    List<Kernel> kernels = new ArrayList<>();
    for (Problem jobs = grid.thin(all, bound, budget);
        jobs != null;
        jobs = grid.thin(jobs, bound, budget)) {
      if (grid.side() <= sideAllowed) {
        kernels.clear();
      }
      kernels.add(0, new Kernel(all, jobs, grid));
      if (jobs.size <= SMALL || grid.side() > horizon) {
        return kernels;
      }
      grid = grid.times(Math.max(2, horizon / MOST_USEFUL_CELLS / grid.side()));
    }
    return List.of();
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
