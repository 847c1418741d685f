package dev.ovenbird.solver.reduce;

import java.util.Arrays;

/** The Pareto frontier of pairs (length, tail): lengths fall and tails rise. */
final class ParetoFrontier {

  /** Bounds the cost of an insertion. A forgotten pair only leaves a needless job in the kernel. */
  private static final int MAX_STEPS = 4096;

  private long[] lengths = new long[8];
  private long[] tails = new long[8];
  private int size;

  /** Whether some pair is at least as large in both. */
  boolean covers(long length, long tail) {
    int longEnough = countAtLeast(length);
    return longEnough > 0 && tails[longEnough - 1] >= tail;
  }

  void add(long length, long tail) {
    if (covers(length, tail)) {
      return;
    }
    int from = countAtLeast(length + 1);
    int to = from;
    while (to < size && tails[to] <= tail) {
      to++;
    }
    if (from == to && size == lengths.length) {
      if (size == MAX_STEPS) {
        return;
      }
      lengths = Arrays.copyOf(lengths, 2 * size);
      tails = Arrays.copyOf(tails, 2 * size);
    }
    System.arraycopy(lengths, to, lengths, from + 1, size - to);
    System.arraycopy(tails, to, tails, from + 1, size - to);
    size += from + 1 - to;
    lengths[from] = length;
    tails[from] = tail;
  }

  private int countAtLeast(long length) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (lengths[middle] >= length) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
