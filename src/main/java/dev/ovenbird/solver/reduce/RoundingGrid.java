package dev.ovenbird.solver.reduce;

import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Rows;
import dev.ovenbird.solver.core.Times;
import dev.ovenbird.solver.unbounded.BatchColumns;
import dev.ovenbird.solver.unbounded.JobColumns;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rounding in one pass. It leaves a number of jobs that depends on the horizon over the cell's side
 * and on the machines, but not on how many jobs there were. docs/algorithm.md has the proof.
 *
 * @param side of a cell, in both release and tail
 * @param lastRelease of all jobs
 * @param longest the length of the longest of all jobs
 */
record RoundingGrid(long side, long lastRelease, long longest) {

  /** One cell each for rounding releases, rounding tails and folding late batches. */
  static final int CELLS_LOST = 3;

  static RoundingGrid of(JobColumns all, long side) {
    long longest = 0;
    for (long length : all.length) {
      longest = Math.max(longest, length);
    }
    return new RoundingGrid(side, all.release[all.size - 1], longest);
  }

  /** Its cells are unions of these, so thinning by both loses no more than by it alone. */
  RoundingGrid times(long factor) {
    return new RoundingGrid(factor * side, lastRelease, longest);
  }

  long loss() {
    return CELLS_LOST * (side - 1);
  }

  /**
   * The jobs that carry all others once rounded, given a lower bound. Null if the budget ends
   * first.
   */
  @Nullable JobColumns thin(JobColumns problem, long bound, Budget budget) {
    if (!budget.spend(3L * problem.size)) {
      return null;
    }
    int[] rows = longestOfEachCell(problem, leastTailThatMatters(problem, bound));
    long[] releaseCell = new long[rows.length];
    for (int i = 0; i < rows.length; i++) {
      releaseCell[i] = problem.release[rows[i]] / side;
    }
    int[] order =
        Rows.sortedBy(releaseCell, Rows.pick(problem.length, rows), Rows.pick(problem.tail, rows));
    int[] kept = DominanceFilter.of(problem, Rows.pick(rows, order), side, rows.length, budget);
    return kept == null ? null : problem.select(kept);
  }

  /**
   * Makes room for the jobs that were thinned out. Batches wait for the end of their release cell.
   * After the last release, each is folded into the one before unless it is a cell longer. A
   * closing batch on each machine takes the slack jobs.
   */
  BatchColumns widen(BatchColumns narrow, long[] ready) {
    BatchColumns wide = new BatchColumns();
    long[] free = ready.clone();
    int[] open = new int[ready.length];
    long[] foldsUpTo = new long[ready.length];
    Arrays.fill(foldsUpTo, -1);
    for (int batch = 0; batch < narrow.size; batch++) {
      int machine = narrow.machine[batch];
      long start = narrow.start[batch] + side - 1;
      long length = narrow.end[batch] - narrow.start[batch];
      if (start < lastRelease) {
        open[machine] = wide.add(machine, start, start + length);
      } else if (length > foldsUpTo[machine]) {
        start = Math.max(free[machine], lastRelease);
        open[machine] = wide.add(machine, start, start + length);
        foldsUpTo[machine] = length + side - 1;
      } else {
        wide.end[open[machine]] = Math.max(free[machine], wide.start[open[machine]] + length);
      }
      free[machine] = wide.end[open[machine]];
    }
    for (int machine = 0; machine < ready.length; machine++) {
      long start = Math.max(free[machine], lastRelease);
      wide.add(machine, start, start + longest);
    }
    return wide;
  }

  /** For each level. A job with less is delivered within the bound even from a closing batch. */
  private long[] leastTailThatMatters(JobColumns problem, long bound) {
    long lateBatches = longest / side + 3;
    long span = longest > Times.FAR / lateBatches ? Times.FAR : longest * lateBatches;
    long[] least = problem.readyByLevel();
    for (int level = 0; level < least.length; level++) {
      least[level] = bound - Math.max(least[level], lastRelease) - span;
    }
    return least;
  }

  /** The jobs of one release cell are neighbours, so each such cell has a small table to itself. */
  private int[] longestOfEachCell(JobColumns problem, long[] leastTail) {
    boolean[] kept = new boolean[problem.size];
    int to = 0;
    for (int from = 0; from < problem.size; from = to) {
      long cellEnd = (problem.release[from] / side + 1) * side;
      while (to < problem.size && problem.release[to] < cellEnd) {
        to++;
      }
      int[] holder = new int[4 * Integer.highestOneBit(to - from)];
      long[] tailCell = new long[holder.length];
      Arrays.fill(holder, -1);
      for (int job = from; job < to; job++) {
        if (problem.tail[job] >= leastTail[problem.level[job]]) {
          keepIfLongest(problem, job, holder, tailCell);
        }
      }
      for (int job : holder) {
        if (job >= 0) {
          kept[job] = true;
        }
      }
    }
    return Rows.marked(kept);
  }

  private void keepIfLongest(JobColumns problem, int job, int[] holder, long[] tailCell) {
    long cell = Math.floorDiv(problem.tail[job], side);
    int level = problem.level[job];
    int mask = holder.length - 1;
    int slot = (int) (((cell * problem.machines + level) * 0x9E37_79B9_7F4A_7C15L) >>> 33) & mask;
    while (holder[slot] >= 0 && (tailCell[slot] != cell || problem.level[holder[slot]] != level)) {
      slot = (slot + 1) & mask;
    }
    if (holder[slot] < 0 || problem.length[job] >= problem.length[holder[slot]]) {
      holder[slot] = job;
      tailCell[slot] = cell;
    }
  }
}
