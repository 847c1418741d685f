package dev.ovenbird.line.ledger;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds a job's planned batch: the earliest-ending envelope that it fits. */
public final class Timetable {

  private static final Comparator<Envelope> BY_END =
      Comparator.comparingLong(Envelope::end)
          .thenComparingLong(Envelope::start)
          .thenComparingInt(Envelope::level)
          .thenComparing(Envelope::machineId);

  private final List<Envelope> byEnd;

  public Timetable(Collection<Envelope> envelopes) {
    byEnd = new ArrayList<>(envelopes);
    byEnd.sort(BY_END);
  }

  public void add(Envelope envelope) {
    byEnd.add(envelope);
    byEnd.sort(BY_END);
  }

  public Optional<Envelope> batchOf(Waiting job) {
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
