package dev.ovenbird.solver.reduce;

import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Rows;
import dev.ovenbird.solver.unbounded.BatchColumns;
import dev.ovenbird.solver.unbounded.JobColumns;
import dev.ovenbird.solver.unbounded.Schedule;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that need scheduling: those that no other carries, compared on a {@link RoundingGrid} if
 * they would be too many. They are real jobs, so a bound for them holds for all.
 *
 * @param all every job
 * @param grid null if the kernel is exact
 */
public record Kernel(JobColumns all, JobColumns jobs, @Nullable RoundingGrid grid) {

  /** A kernel up to this size is not worth rounding. */
  private static final int SMALL = 4096;

  /** Grids with more cells than this along the horizon hardly thin a kernel that is large. */
  private static final int MAX_USEFUL_CELLS = 1024;

  /**
   * Kernels to solve in turn, from a small one to one that loses at most half the tolerance.
   * Usually that is one and the same. None if the budget ends first.
   */
  public static List<Kernel> coarseToFine(
      JobColumns all, long bound, long tolerance, Budget budget) {
    int[] exact = DominanceFilter.of(all, Rows.upTo(all.size), 1, SMALL, budget);
    if (exact != null) {
      return List.of(new Kernel(all, all.select(exact), null));
    }
    long sideAllowed = tolerance / (2 * RoundingGrid.CELLS_LOST) + 1;
    RoundingGrid grid = RoundingGrid.of(all, Math.max(1, sideAllowed / 4));
    long horizon = grid.lastRelease() + grid.longest();
    List<Kernel> kernels = new ArrayList<>();
    for (JobColumns jobs = grid.thin(all, bound, budget);
        jobs != null;
        jobs = grid.thin(jobs, bound, budget)) {
      if (grid.side() <= sideAllowed) {
        kernels.clear();
      }
      kernels.add(0, new Kernel(all, jobs, grid));
      if (jobs.size <= SMALL || grid.side() > horizon) {
        return kernels;
      }
      grid = grid.times(Math.max(2, horizon / MAX_USEFUL_CELLS / grid.side()));
    }
    return List.of();
  }

  /** By how much {@link #expand} may raise an objective. */
  public long loss() {
    return grid == null ? 0 : grid.loss();
  }

  /** Makes a schedule for all jobs of a timetable for the kernel. */
  public Schedule expand(BatchColumns timetable) {
    return Schedule.expand(all, grid == null ? timetable : grid.widen(timetable, all.ready));
  }
}
