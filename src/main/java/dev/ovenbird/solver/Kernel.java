package dev.ovenbird.solver;

import java.util.Arrays;

/**
 * The jobs that need scheduling. A job with release, length, tail and level all at least another's
 * carries that job for free.
 *
 * <p>If that leaves too many, releases and tails are compared on a grid. The kernel still consists
 * of real jobs, so a bound for it holds for all. A timetable for it serves all jobs once it is
 * delayed by {@link #delay}, and its objective then rises by at most {@link #loss}.
 *
 * @param grid the side of a cell; 1 for the exact kernel
 */
record Kernel(Problem jobs, long grid) {

  /** A kernel up to this size is not worth rounding. */
  private static final int SMALL = 4096;

  /** The finest kernel that is small, or else the coarsest that loses half the tolerance. */
  static Kernel of(Problem problem, long tolerance) {
    long coarsest = tolerance / 4 + 1;
    int[] exact =
        frontier(problem, Rows.upTo(problem.size), 1, coarsest == 1 ? problem.size : SMALL);
    if (exact.length > 0) {
      return new Kernel(problem.select(exact), 1);
    }
    // Each grid is a multiple of the one before, so the cells nest and the losses do not add up.
    long grid = Math.max(1, coarsest / 4);
    Problem jobs = rounded(problem, grid);
    while (jobs.size > SMALL && 2 * grid <= coarsest) {
      grid *= 2;
      jobs = rounded(jobs, grid);
    }
    return new Kernel(jobs, grid);
  }

  long delay() {
    return grid - 1;
  }

  long loss() {
    return 2 * (grid - 1);
  }

  static Problem rounded(Problem problem, long grid) {
    int[] rows = longestOfEachCell(problem, grid);
    long[] releaseCell = new long[rows.length];
    for (int i = 0; i < rows.length; i++) {
      releaseCell[i] = problem.release[rows[i]] / grid;
    }
    int[] order =
        Rows.sortedBy(releaseCell, Rows.pick(problem.length, rows), Rows.pick(problem.tail, rows));
    return problem.select(frontier(problem, Rows.pick(rows, order), grid, rows.length));
  }

  /** One pass. The jobs of one release cell are neighbours, so each has a small table to itself. */
  private static int[] longestOfEachCell(Problem problem, long grid) {
    boolean[] kept = new boolean[problem.size];
    int from = 0;
    while (from < problem.size) {
      int to = Rows.firstAtLeast(problem.release, (problem.release[from] / grid + 1) * grid);
      int[] holder = new int[4 * Integer.highestOneBit(to - from)];
      long[] tailCell = new long[holder.length];
      Arrays.fill(holder, -1);
      for (int job = from; job < to; job++) {
        long cell = Math.floorDiv(problem.tail[job], grid);
        int level = problem.level[job];
        int slot = (int) (((cell * problem.machines + level) * 0x9E37_79B9_7F4A_7C15L) >>> 33);
        slot &= holder.length - 1;
        while (holder[slot] >= 0
            && (tailCell[slot] != cell || problem.level[holder[slot]] != level)) {
          slot = (slot + 1) & (holder.length - 1);
        }
        if (holder[slot] < 0 || problem.length[job] >= problem.length[holder[slot]]) {
          kept[holder[slot] < 0 ? job : holder[slot]] = false;
          kept[job] = true;
          holder[slot] = job;
          tailCell[slot] = cell;
        }
      }
      from = to;
    }
    return Rows.marked(kept);
  }

  /** The rows that no later one of them carries, rising; none if there are more than the limit. */
  private static int[] frontier(Problem problem, int[] rows, long grid, int limit) {
    // A Fenwick tree over the levels, from the most demanding down.
    Staircase[] tree = new Staircase[problem.machines + 1];
    for (int node = 1; node < tree.length; node++) {
      tree[node] = new Staircase();
    }
    boolean[] kept = new boolean[problem.size];
    int count = 0;
    for (int i = rows.length - 1; i >= 0; i--) {
      int job = rows[i];
      long length = problem.length[job];
      long tail = grid == 1 ? problem.tail[job] : Math.floorDiv(problem.tail[job], grid);
      int leaf = problem.machines - problem.level[job];
      int node = leaf;
      while (node > 0 && !tree[node].covers(length, tail)) {
        node -= node & -node;
      }
      if (node == 0) {
        if (++count > limit) {
          return new int[0];
        }
        kept[job] = true;
        for (node = leaf; node < tree.length; node += node & -node) {
          tree[node].add(length, tail);
        }
      }
    }
    return Rows.marked(kept);
  }
}
