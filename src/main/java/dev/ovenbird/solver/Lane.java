package dev.ovenbird.solver;

import java.util.Arrays;

/**
 * One machine's batches during a search. Their order is fixed, but not their times: each batch
 * knows its earliest and its latest start, so whether a job can go somewhere takes constant time.
 *
 * <p>A <em>place</em> is a number: 2k opens a new batch before batch k, and 2k + 1 joins batch k.
 */
final class Lane {

  /** What {@link #places} gives for a job that fits a batch just as it is timed. */
  static final int RIDES_FREE = 1 << 20;

  private static final long FAR = Long.MAX_VALUE / 2;

  int size;

  // Of each batch's jobs: the latest release, the longest length and the earliest deadline.
  long[] release = new long[4];
  long[] length = new long[4];
  long[] deadline = new long[4];

  /** When the machine is free for batch k, at the earliest; one longer than the batches. */
  long[] freeAt = new long[5];

  /** When batch k must start, at the latest; one longer than the batches. */
  long[] startBy = new long[5];

  Lane(long ready) {
    freeAt[0] = ready;
    startBy[0] = FAR;
  }

  void clear() {
    size = 0;
    startBy[0] = FAR;
  }

  /** Counts the places for a job, and lists them from index {@code at} of {@code out}, if any. */
  int places(long r, long p, long d) {
    int count = 0;
    for (int k = firstReachable(r + p); freeAt[k] + p <= d; k++) {
      long start = freeAt[k] > r ? freeAt[k] : r;
      if (start + p <= (startBy[k] < d ? startBy[k] : d)) {
        count++;
      }
      if (k == size) {
        break;
      }
      long end = (start > release[k] ? start : release[k]) + (p > length[k] ? p : length[k]);
      if (end <= d && end <= startBy[k] + length[k]) {
        if (end == freeAt[k + 1]) {
          return RIDES_FREE;
        }
        count++;
      }
    }
    return count;
  }

  /** The first batch that may end at the given time or later, or {@link #size}. */
  int firstReachable(long end) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (startBy[middle] + length[middle] < end) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** How much room the job's batch would have left in a place; negative if it does not fit. */
  long slack(int place, long r, long p, long d) {
    int k = place >> 1;
    long start = Math.max(freeAt[k], r);
    if ((place & 1) == 0) {
      return Math.min(d, startBy[k]) - start - p;
    }
    return Math.min(d, startBy[k] + length[k])
        - Math.max(start, release[k])
        - Math.max(p, length[k]);
  }

  void put(int place, long r, long p, long d) {
    int k = place >> 1;
    if ((place & 1) == 1) {
      set(k, Math.max(r, release[k]), Math.max(p, length[k]), Math.min(d, deadline[k]));
      return;
    }
    if (size == release.length) {
      release = Arrays.copyOf(release, 2 * size);
      length = Arrays.copyOf(length, 2 * size);
      deadline = Arrays.copyOf(deadline, 2 * size);
      freeAt = Arrays.copyOf(freeAt, 2 * size + 1);
      startBy = Arrays.copyOf(startBy, 2 * size + 1);
    }
    move(k, k + 1);
    set(k, r, p, d);
  }

  void set(int k, long r, long p, long d) {
    release[k] = r;
    length[k] = p;
    deadline[k] = d;
    retime();
  }

  void remove(int k) {
    move(k + 1, k);
    retime();
  }

  private void move(int from, int to) {
    System.arraycopy(release, from, release, to, size - from);
    System.arraycopy(length, from, length, to, size - from);
    System.arraycopy(deadline, from, deadline, to, size - from);
    size += to - from;
  }

  private void retime() {
    startBy[size] = FAR;
    for (int k = 0; k < size; k++) {
      freeAt[k + 1] = Math.max(freeAt[k], release[k]) + length[k];
      int back = size - 1 - k;
      startBy[back] = Math.min(startBy[back + 1], deadline[back]) - length[back];
    }
  }
}
