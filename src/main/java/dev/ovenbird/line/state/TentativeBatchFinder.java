package dev.ovenbird.line.state;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds a job's planned batch: the one that lists it, or else the earliest-ending that it fits. */
public final class TentativeBatchFinder {

  private static final Comparator<TentativeBatch> BY_END =
      Comparator.comparingLong(TentativeBatch::end)
          .thenComparingLong(TentativeBatch::start)
          .thenComparingInt(TentativeBatch::level)
          .thenComparing(TentativeBatch::machineId);

  private final List<TentativeBatch> byEnd = new ArrayList<>();
  private final Map<String, TentativeBatch> byListedJob = new HashMap<>();

  public TentativeBatchFinder(Collection<TentativeBatch> batches) {
    batches.forEach(this::index);
    byEnd.sort(BY_END);
  }

  public void add(TentativeBatch batch) {
    index(batch);
    byEnd.sort(BY_END);
  }

  private void index(TentativeBatch batch) {
    if (batch.listsJobs()) {
      batch.jobIds().forEach(jobId -> byListedJob.put(jobId, batch));
    } else {
      byEnd.add(batch);
    }
  }

  public Optional<TentativeBatch> batchOf(QueuedJob job) {
    TentativeBatch listing = byListedJob.get(job.id());
    if (listing != null) {
      return Optional.of(listing);
    }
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
