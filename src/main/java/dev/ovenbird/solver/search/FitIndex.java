package dev.ovenbird.solver.search;

import dev.ovenbird.solver.core.Bits;
import dev.ovenbird.solver.core.Rows;
import dev.ovenbird.solver.unbounded.JobColumns;

/**
 * Answers "which jobs fit here?" for all jobs at once. Each such question is a few upper limits on
 * sums of a job's values, and the jobs under a limit are a prefix of a ranking, kept as a set.
 */
final class FitIndex {

  final JobColumns jobs;

  /** The length of every set. */
  final int words;

  /** The steps that one answer takes, with counting it. */
  final long queryCost;

  private final Ranking release;
  private final Ranking length;
  private final Ranking tail;
  private final Ranking releaseAndLength;
  private final Ranking releaseAndTail;
  private final Ranking lengthAndTail;
  private final long[][] byMachine;

  FitIndex(JobColumns jobs) {
    this.jobs = jobs;
    words = Bits.none(jobs.size).length;
    queryCost = 10 + 2L * words / 3;
    release = new Ranking(jobs.release);
    length = new Ranking(jobs.length);
    tail = new Ranking(jobs.tail);
    releaseAndLength = new Ranking(sum(jobs.release, jobs.length));
    releaseAndTail = new Ranking(sum(jobs.release, jobs.tail));
    lengthAndTail = new Ranking(sum(jobs.length, jobs.tail));
    byMachine = new long[jobs.machines][words];
    for (int job = 0; job < jobs.size; job++) {
      Bits.add(byMachine[jobs.level[job]], job);
    }
    for (int machine = 1; machine < jobs.machines; machine++) {
      Bits.addAll(byMachine[machine], byMachine[machine - 1]);
    }
  }

  /** The steps that building an index takes. */
  static long cost(JobColumns jobs) {
    return 40L * jobs.size + (long) jobs.machines * (2 + jobs.size / 256);
  }

  /** All jobs by rising length. */
  int[] byLength() {
    return length.order;
  }

  /** The jobs that a batch with just these times delivers within the target. */
  long[] served(int machine, long start, long end, long target) {
    long[] set = Bits.copy(byMachine[machine]);
    release.keepAtMost(set, start);
    length.keepAtMost(set, end - start);
    tail.keepAtMost(set, target - end);
    return set;
  }

  /** The jobs that could run in a batch of their own between two times. */
  long[] fitting(int machine, long from, long to, long target) {
    return fitting(machine, from, to, to - from, target);
  }

  private long[] fitting(int machine, long from, long to, long mostLength, long target) {
    long[] set = Bits.copy(byMachine[machine]);
    releaseAndLength.keepAtMost(set, to);
    length.keepAtMost(set, mostLength);
    lengthAndTail.keepAtMost(set, target - from);
    return set;
  }

  /** The jobs that could join a batch within its limits. */
  long[] joining(int machine, Place batch, long target) {
    long mostLength = Math.min(batch.mostLength, batch.latestEnd - batch.earliestStart);
    long[] set = fitting(machine, batch.earliestStart, batch.latestEnd, mostLength, target);
    release.keepAtMost(set, batch.latestStart);
    tail.keepAtMost(set, target - batch.earliestEnd);
    releaseAndTail.keepAtMost(set, target - batch.leastLength);
    return set;
  }

  private static long[] sum(long[] one, long[] other) {
    long[] sum = new long[one.length];
    for (int job = 0; job < sum.length; job++) {
      sum[job] = one[job] + other[job];
    }
    return sum;
  }

  private static final class Ranking {

    private final int[] order;
    private final long[] keys;

    /** Only every 2^shift-th prefix is stored, which keeps the memory linear. */
    private final int shift;

    private final long[][] prefixes;

    Ranking(long[] column) {
      order = Rows.sortedBy(column);
      keys = Rows.pick(column, order);
      shift = Integer.SIZE - Integer.numberOfLeadingZeros(order.length >> 9);
      prefixes = new long[(order.length >> shift) + 2][];
      prefixes[0] = Bits.none(order.length);
      int rank = 0;
      for (int stored = 1; stored < prefixes.length; stored++) {
        prefixes[stored] = Bits.copy(prefixes[stored - 1]);
        for (; rank < order.length && rank < stored << shift; rank++) {
          Bits.add(prefixes[stored], order[rank]);
        }
      }
    }

    void keepAtMost(long[] set, long limit) {
      int count = 0;
      // Halving without a branch to mispredict: this is the hottest loop of the search.
      for (int left = keys.length; left > 1; left -= left >> 1) {
        int half = left >> 1;
        count += half & ~(int) ((limit - keys[count + half - 1]) >> 63);
      }
      count += keys[count] <= limit ? 1 : 0;
      int stored = (count + (1 << shift) - 1) >> shift;
      long[] prefix = prefixes[stored];
      for (int word = 0; word < set.length; word++) {
        set[word] &= prefix[word];
      }
      for (int rank = count; rank < stored << shift && rank < order.length; rank++) {
        set[order[rank] >> 6] &= ~(1L << order[rank]);
      }
    }
  }
}
