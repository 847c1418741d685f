package dev.ovenbird.solver.bound;

import static dev.ovenbird.solver.core.Times.FAR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;

/**
 * Counts how many batches of one capacity some jobs need at least.
 *
 * <p>It uses dual feasible functions. Each gives a size a share of a batch, such that the shares of
 * jobs that fit together sum to at most 1. A job of 6 in a capacity of 10 may count as a whole
 * batch, say, if jobs below 5 count as nothing. The largest sum, rounded up, is the count.
 */
final class BinCounter {

  private static final int MAX_THRESHOLDS = 20;

  /** Sums of doubles may come out this much too large. */
  private static final double ROUNDING = 1e-6;

  private final long[] sizes;

  /** For each distinct size, its share under each function. */
  private final double[][] shares;

  private final double[] sums;
  private boolean empty = true;

  /**
   * @param sizes distinct and rising
   */
  BinCounter(long[] sizes, long capacity) {
    this.sizes = sizes;
    List<LongToDoubleFunction> functions = new ArrayList<>();
    if (capacity > 0 && capacity < FAR) {
      functions.add(size -> (double) size / capacity);
      for (long threshold : thresholds(sizes, capacity)) {
        functions.add(
            size ->
                size > capacity - threshold ? 1 : size < threshold ? 0 : (double) size / capacity);
        functions.add(size -> byWholeParts(size, capacity, threshold));
      }
    }
    shares =
        Arrays.stream(sizes)
            .mapToObj(
                size ->
                    functions.stream()
                        .mapToDouble(function -> function.applyAsDouble(size))
                        .toArray())
            .toArray(double[][]::new);
    sums = new double[functions.size()];
  }

  /**
   * Sizes of up to half the capacity: some that occur, and those just over a third, a quarter and
   * so on.
   */
  private static long[] thresholds(long[] sizes, long capacity) {
    long[] small = Arrays.stream(sizes).filter(size -> size > 0 && 2 * size <= capacity).toArray();
    List<Long> chosen =
        new ArrayList<>(
            List.of(capacity / 2, capacity / 3 + 1, capacity / 4 + 1, capacity / 5 + 1));
    for (int i = 0; i < MAX_THRESHOLDS && small.length > 0; i++) {
      chosen.add(small[(int) ((long) i * small.length / MAX_THRESHOLDS)]);
    }
    return chosen.stream()
        .mapToLong(Long::longValue)
        .filter(size -> size > 0 && 2 * size <= capacity)
        .distinct()
        .toArray();
  }

  /** The function of Carlier, Clautiaux and Moukrim (2007): it counts how often a part fits in. */
  private static double byWholeParts(long size, long capacity, long part) {
    long parts = capacity / part;
    long own = 2 * size > capacity ? parts - (capacity - size) / part : size / part;
    return 2 * size == capacity ? 0.5 : (double) own / parts;
  }

  /** The steps that one {@link #add} takes. */
  int cost() {
    return 1 + sums.length / 8;
  }

  void clear() {
    Arrays.fill(sums, 0);
    empty = true;
  }

  void add(long size) {
    double[] own = shares[Arrays.binarySearch(sizes, size)];
    for (int function = 0; function < sums.length; function++) {
      sums[function] += own[function];
    }
    empty = false;
  }

  long batches() {
    double most = empty ? 0 : 1;
    for (double sum : sums) {
      most = sum > most ? sum : most;
    }
    return (long) Math.ceil(most * (1 - ROUNDING / 1000) - ROUNDING);
  }
}
