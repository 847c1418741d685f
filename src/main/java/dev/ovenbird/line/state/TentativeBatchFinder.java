package dev.ovenbird.line.state;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds a job's planned batch: the earliest-ending batch that it fits. */
public final class TentativeBatchFinder {

  private static final Comparator<TentativeBatch> BY_END =
      Comparator.comparingLong(TentativeBatch::end)
          .thenComparingLong(TentativeBatch::start)
          .thenComparingInt(TentativeBatch::level)
          .thenComparing(TentativeBatch::machineId);

  private final List<TentativeBatch> byEnd;

  public TentativeBatchFinder(Collection<TentativeBatch> batches) {
    byEnd = new ArrayList<>(batches);
    byEnd.sort(BY_END);
  }

  public void add(TentativeBatch batch) {
    byEnd.add(batch);
    byEnd.sort(BY_END);
  }

  public Optional<TentativeBatch> batchOf(QueuedJob job) {
    for (int i = firstEndingFrom(job.release() + job.processing()); i < byEnd.size(); i++) {
      if (byEnd.get(i).fits(job)) {
        return Optional.of(byEnd.get(i));
      }
    }
    return Optional.empty();
  }

  private int firstEndingFrom(long time) {
    int low = 0;
    int high = byEnd.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (byEnd.get(middle).end() < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
