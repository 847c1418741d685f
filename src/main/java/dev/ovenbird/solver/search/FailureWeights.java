package dev.ovenbird.solver.search;

import dev.ovenbird.solver.core.Bits;
import dev.ovenbird.solver.core.Rows;
import java.util.Arrays;

/** How often each job has lately been left with no place. Keeps the jobs in that order. */
final class FailureWeights {

  private static final int HEAD_START = 20;

  private final double[] weight;

  /** The jobs by falling weight; at first, by falling length. */
  private final int[] order;

  private final int[] rank;

  FailureWeights(int[] byLength) {
    weight = new double[byLength.length];
    order = new int[byLength.length];
    rank = new int[byLength.length];
    Arrays.fill(weight, 1);
    rankBy(byLength);
  }

  /** Shrinks all weights to a small head start, and adds one for jobs that are hard to serve. */
  void blendWith(long[] difficulty) {
    long hardest = 1;
    for (long value : difficulty) {
      hardest = Math.max(hardest, value);
    }
    double most = weight[order[0]];
    long[] thousandths = new long[weight.length];
    for (int job = 0; job < weight.length; job++) {
      double share = (double) difficulty[job] / hardest + weight[job] / most;
      thousandths[job] = (long) (1000 * (1 + HEAD_START * share));
      weight[job] = thousandths[job] / 1000.0;
    }
    rankBy(Rows.sortedBy(thousandths));
  }

  private void rankBy(int[] rising) {
    for (int at = 0; at < order.length; at++) {
      order[at] = rising[order.length - 1 - at];
      rank[order[at]] = at;
    }
  }

  void raise(int job, double by) {
    weight[job] += by;
    int at = rank[job];
    for (; at > 0 && weight[order[at - 1]] < weight[job]; at--) {
      order[at] = order[at - 1];
      rank[order[at]] = at;
    }
    order[at] = job;
    rank[job] = at;
  }

  /** Halves all weights, so that a restart is not bound by old failures. */
  void fade() {
    for (int at = 0; at < order.length && weight[order[at]] > 1; at++) {
      weight[order[at]] = (1 + weight[order[at]]) / 2;
    }
  }

  /** The heaviest job of a set that is not empty. */
  int most(long[] set) {
    int at = 0;
    while (!Bits.has(set, order[at])) {
      at++;
    }
    return order[at];
  }

  /** The lightest job of a set that is not empty. */
  int least(long[] set) {
    int at = order.length - 1;
    while (!Bits.has(set, order[at])) {
      at--;
    }
    return order[at];
  }

  /** The job of a set with the most weight per place, given that none has fewer than so many. */
  int mostPerPlace(long[] set, BitSlicedCounter places, int fewest) {
    int best = -1;
    double most = 0;
    for (int job : order) {
      if ((set[job >> 6] & (1L << job)) != 0) {
        if (weight[job] <= most * branching(fewest)) {
          break;
        }
        double branching = branching(places.of(job));
        if (weight[job] > most * branching) {
          most = weight[job] / branching;
          best = job;
        }
      }
    }
    return best;
  }

  /** Each further place widens the tree by more than its share, so it counts for more. */
  private static double branching(int places) {
    return places * Math.sqrt(places);
  }
}
