package dev.ovenbird.solver.pack;

/** Chooses the most valuable of a few jobs that fit some room, by a search of bounded length. */
final class BatchKnapsack {
  static final int MAX_ITEMS = 28;
  private static final int MAX_NODES = 80;

  // By falling value for their size.
  private final int[] job = new int[MAX_ITEMS];
  private final long[] size = new long[MAX_ITEMS];
  private final double[] value = new double[MAX_ITEMS];
  private final double[] density = new double[MAX_ITEMS];

  private int count;
  private int nodes;
  private int bestSet;
  private double bestValue;

  void clear() {
    count = 0;
  }

  boolean isFull() {
    return count == MAX_ITEMS;
  }

  void add(int newJob, long newSize, double newValue) {
    double newDensity = newValue / Math.max(0.001, (double) newSize);
    int at = count++;
    for (; at > 0 && density[at - 1] < newDensity; at--) {
      job[at] = job[at - 1];
      size[at] = size[at - 1];
      value[at] = value[at - 1];
      density[at] = density[at - 1];
    }
    job[at] = newJob;
    size[at] = newSize;
    value[at] = newValue;
    density[at] = newDensity;
  }

  /** Returns the value of the best choice that it has found. */
  double solve(long room) {
    nodes = 0;
    bestSet = 0;
    bestValue = 0;
    extend(0, 0, room, 0);
    return bestValue;
  }

  int[] chosenJobs() {
    int[] chosen = new int[Integer.bitCount(bestSet)];
    for (int rest = bestSet, i = 0; rest != 0; rest &= rest - 1) {
      chosen[i++] = job[Integer.numberOfTrailingZeros(rest)];
    }
    return chosen;
  }

  /** The work of the last {@link #solve}, with adding its jobs. */
  long steps() {
    return 2L * nodes + 4L * count;
  }

  private void extend(int from, int set, long room, double sum) {
    nodes++;
    if (sum > bestValue) {
      bestValue = sum;
      bestSet = set;
    }
    for (int item = from; item < count && nodes < MAX_NODES; item++) {
      if (size[item] <= room) {
        if (size[item] > 0 && sum + density[item] * room <= bestValue) {
          return;
        }
        extend(item + 1, set | (1 << item), room - size[item], sum + value[item]);
      }
    }
  }
}
