package dev.ovenbird.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Batches in order of start, then end, then machine. */
public record Plan(List<Batch> batches) {

  public Plan {
    Batch[] sorted = batches.toArray(new Batch[0]);
    Arrays.sort(sorted, new InTimeOrder());
    batches = List.of(sorted);
  }

  // A class, since a JVM's first lambda takes longer than a whole small solve.
  private static final class InTimeOrder implements Comparator<Batch> {
    @Override
    public int compare(Batch one, Batch other) {
      if (one.start() != other.start()) {
        return Long.compare(one.start(), other.start());
      }
      if (one.end() != other.end()) {
        return Long.compare(one.end(), other.end());
      }
      return Integer.compare(one.machine(), other.machine());
    }
  }
}
