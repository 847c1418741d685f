package dev.ovenbird.solver.unbounded;

import dev.ovenbird.solver.core.Rows;
import java.util.Arrays;

/** Batches without their jobs. Those of one machine are added in the order in which they run. */
public final class BatchColumns {

  public int size;
  public int[] machine = new int[16];
  public long[] start = new long[16];
  public long[] end = new long[16];

  /** Adds a batch and returns its number. */
  public int add(int onMachine, long from, long to) {
    if (size == machine.length) {
      machine = Arrays.copyOf(machine, 2 * size);
      start = Arrays.copyOf(start, 2 * size);
      end = Arrays.copyOf(end, 2 * size);
    }
    machine[size] = onMachine;
    start[size] = from;
    end[size] = to;
    return size++;
  }

  /** The same batches by rising start, then end, then machine. */
  public BatchColumns inTimeOrder() {
    BatchColumns sorted = new BatchColumns();
    for (int batch : timeOrder()) {
      sorted.add(machine[batch], start[batch], end[batch]);
    }
    return sorted;
  }

  int[] timeOrder() {
    long[] machines = new long[size];
    for (int batch = 0; batch < size; batch++) {
      machines[batch] = machine[batch];
    }
    return Rows.sortedBy(Arrays.copyOf(start, size), end, machines);
  }

  /**
   * Of a range of batches, the first to end that is long enough and on a capable enough machine, or
   * −1. The timetable must be in time order, and that order settles ties.
   */
  public int earliestFit(int from, int to, long length, int level) {
    int best = -1;
    long bestEnd = Long.MAX_VALUE;
    for (int batch = from; batch < to && start[batch] + length < bestEnd; batch++) {
      if (machine[batch] >= level && end[batch] - start[batch] >= length && end[batch] < bestEnd) {
        best = batch;
        bestEnd = end[batch];
      }
    }
    return best;
  }
}
