package dev.ovenbird.solver.search;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fills a stretch of one machine's time with the batches that serve the most weight, of up to 64
 * jobs. A dynamic program that keeps one sequence per end time: nearly always the best, not surely.
 */
final class IntervalPacker {

  static final int MAX_JOBS = Long.SIZE;

  /** A batch and those before it, with the jobs and the weight that they serve together. */
  record Run(long start, long end, long served, long weight, @Nullable Run before) {}

  private final long[] release = new long[MAX_JOBS];
  private final long[] length = new long[MAX_JOBS];
  private final long[] deadline = new long[MAX_JOBS];
  private final long[] weight = new long[MAX_JOBS];
  private final int[] byRelease = new int[MAX_JOBS];
  private final int[] byDeadline = new int[MAX_JOBS];
  private int size;

  /** The best runs so far, by rising end and weight. */
  private Run[] front = new Run[256];

  private int frontSize;

  private long tried;

  void clear() {
    size = 0;
    tried = 0;
  }

  /** The work done since {@link #clear}. */
  long steps() {
    return tried + 8L * size;
  }

  /** Jobs must be added by rising length. */
  void add(long jobRelease, long jobLength, long jobDeadline, long jobWeight) {
    release[size] = jobRelease;
    length[size] = jobLength;
    deadline[size] = jobDeadline;
    weight[size] = jobWeight;
    insert(byRelease, release);
    insert(byDeadline, deadline);
    size++;
  }

  /** The earliest deadline of the jobs that the run's last batch adds. */
  long deadline(Run run) {
    long earliest = Long.MAX_VALUE;
    long own = run.served & ~(run.before == null ? 0 : run.before.served);
    for (; own != 0; own &= own - 1) {
      earliest = Math.min(earliest, deadline[Long.numberOfTrailingZeros(own)]);
    }
    return earliest;
  }

  /** The best run. Its first link is no batch. No job's release may lie before the given time. */
  Run pack(long from) {
    front[0] = new Run(from, from, 0, 0, null);
    frontSize = 1;
    long released = 0;
    int next = 0;
    for (int at = 0; at < frontSize; at++) {
      Run run = front[at];
      for (; next < size && release[byRelease[next]] <= run.end; next++) {
        released |= 1L << byRelease[next];
      }
      extend(at, run.end, released, -1L);
      while (next < size && (at + 1 == frontSize || release[byRelease[next]] < front[at + 1].end)) {
        int job = byRelease[next++];
        released |= 1L << job;
        // Waiting for a job only pays with a batch that is long enough for it.
        extend(at, release[job], released, -1L << job);
      }
    }
    return front[frontSize - 1];
  }

  private void extend(int at, long start, long released, long lengths) {
    Run run = front[at];
    long batch = 0;
    long total = run.weight;
    int expired = 0;
    int rival = at;
    for (long left = released & ~run.served; left != 0; left &= left - 1) {
      int job = Long.numberOfTrailingZeros(left);
      long end = start + length[job];
      tried++;
      if (end > deadline[job]) {
        continue;
      }
      batch |= 1L << job;
      total += weight[job];
      for (; deadline[byDeadline[expired]] < end; expired++) {
        int late = byDeadline[expired];
        total -= weight[late] & -((batch >>> late) & 1);
        batch &= ~(1L << late);
      }
      while (rival + 1 < frontSize && front[rival + 1].end <= end) {
        rival++;
      }
      if (total > front[rival].weight && ((lengths >>> job) & 1) != 0) {
        rival = keep(rival, at, new Run(start, end, run.served | batch, total, run));
      }
    }
  }

  /** Puts a run on the front after its rival, drops those that it beats and returns its index. */
  private int keep(int rival, int current, Run run) {
    int at = rival > current && front[rival].end == run.end ? rival : rival + 1;
    int beaten = at;
    while (beaten < frontSize && front[beaten].weight <= run.weight) {
      beaten++;
    }
    if (frontSize == front.length) {
      front = Arrays.copyOf(front, 2 * frontSize);
    }
    System.arraycopy(front, beaten, front, at + 1, frontSize - beaten);
    frontSize += at + 1 - beaten;
    front[at] = run;
    tried += 4;
    return at;
  }

  private void insert(int[] order, long[] key) {
    int at = size;
    for (; at > 0 && key[order[at - 1]] > key[size]; at--) {
      order[at] = order[at - 1];
    }
    order[at] = size;
  }
}
