package dev.ovenbird.solver.reduce;

import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Rows;
import dev.ovenbird.solver.unbounded.JobColumns;
import org.jspecify.annotations.Nullable;

/** Dominance: a job with release, length, tail and level all at least another's carries it. */
final class DominanceFilter {

  private static final int JOBS_BETWEEN_CHARGES = 1024;

  private DominanceFilter() {}

  /**
   * The rows that no later one carries, rising.
   *
   * @param rows by rising release, then length, tail and level
   * @param grid tails count as equal within a cell of this size
   * @return null if there are more than the limit, or the budget ends
   */
  static int @Nullable [] of(JobColumns problem, int[] rows, long grid, int limit, Budget budget) {
    // A Fenwick tree over the levels, from the most demanding down.
    ParetoFrontier[] tree = new ParetoFrontier[problem.machines + 1];
    for (int node = 1; node < tree.length; node++) {
      tree[node] = new ParetoFrontier();
    }
    boolean[] kept = new boolean[problem.size];
    int count = 0;
    for (int i = rows.length - 1; i >= 0; i--) {
      if (i % JOBS_BETWEEN_CHARGES == 0
          && !budget.spend(5L * Math.min(JOBS_BETWEEN_CHARGES, rows.length - i))) {
        return null;
      }
      int job = rows[i];
      long tail = grid == 1 ? problem.tail[job] : Math.floorDiv(problem.tail[job], grid);
      kept[job] = add(tree, problem.machines - problem.level[job], problem.length[job], tail);
      if (kept[job] && ++count > limit) {
        return null;
      }
    }
    return Rows.marked(kept);
  }

  private static boolean add(ParetoFrontier[] tree, int leaf, long length, long tail) {
    for (int node = leaf; node > 0; node -= node & -node) {
      if (tree[node].covers(length, tail)) {
        return false;
      }
    }
    for (int node = leaf; node < tree.length; node += node & -node) {
      tree[node].add(length, tail);
    }
    return true;
  }
}
