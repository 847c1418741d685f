package dev.ovenbird.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Batches in order of start, then end, then machine. */
public record Plan(List<Batch> batches) {

  private static final Comparator<Batch> IN_TIME_ORDER =
      Comparator.comparingLong(Batch::start)
          .thenComparingLong(Batch::end)
          .thenComparingInt(Batch::machine);

  public Plan {
    Batch[] sorted = batches.toArray(new Batch[0]);
    Arrays.sort(sorted, IN_TIME_ORDER);
    batches = List.of(sorted);
  }
}
