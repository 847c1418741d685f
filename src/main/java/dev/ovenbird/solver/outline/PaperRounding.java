package dev.ovenbird.solver.outline;

/**
 * Section 2 of Zhao and Li: rounds every value down, so that few classes of jobs remain and a bound
 * for the classes holds for the jobs. Where a unit would be less than a tick, it is one tick.
 *
 * @param scale the paper's LB
 * @param inverse the paper's 1/ε, which is not the final guarantee: the losses multiply
 */
record PaperRounding(long scale, long inverse) {

  /** Inequality 2.1. One batch of everything at the last release is within three times this. */
  static long lowerBound(long lastRelease, long longest, long longestDelivery) {
    long upperBound = lastRelease + longest + longestDelivery;
    return Math.max(Math.max(lastRelease, longest), Math.max(longestDelivery, upperBound / 3));
  }

  /** δ = ε·LB, the length of a release interval. */
  long delta() {
    return Math.max(1, scale / inverse);
  }

  /** Jobs shorter than δ/(1/ε + 1)² are small. */
  long smallBelow() {
    return delta() / (inverse + 1) / (inverse + 1);
  }

  /** Large jobs last a multiple of εδ/(1/ε + 1)². */
  long unit() {
    return Math.max(1, smallBelow() / inverse);
  }

  /** Lemma 2.1, for a release or a delivery time. */
  long time(long value) {
    return Math.floorDiv(value, delta()) * delta();
  }

  /** Lemmas 2.3 and 2.4: a small job takes no time, and a large one a whole number of units. */
  long length(long value) {
    return value < smallBelow() ? 0 : value / unit() * unit();
  }
}
