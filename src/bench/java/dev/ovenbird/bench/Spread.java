package dev.ovenbird.bench;

import java.util.stream.DoubleStream;

/** Sums up figures of which the largest is the worst. */
public final class Spread {

  private Spread() {}

  /** Leaves out those that are not finite, such as a ratio to nothing. */
  public static String medianAndWorst(DoubleStream figures) {
    double[] sorted = figures.filter(Double::isFinite).sorted().toArray();
    int count = sorted.length;
    return count == 0
        ? "none"
        : "median %.2f, worst %.2f"
            .formatted((sorted[(count - 1) / 2] + sorted[count / 2]) / 2, sorted[count - 1]);
  }
}
