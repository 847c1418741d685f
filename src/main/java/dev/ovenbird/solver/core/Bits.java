package dev.ovenbird.solver.core;

/** Sets of rows as bare words, which the inner loops of the search combine 64 jobs at a time. */
public final class Bits {

  private Bits() {}

  public static long[] none(int size) {
    return new long[(size + 63) >> 6];
  }

  public static long[] all(int size) {
    long[] set = none(size);
    for (int word = 0; word < set.length; word++) {
      set[word] = size >= 64 * (word + 1) ? -1L : (1L << size) - 1;
    }
    return set;
  }

  public static long[] copy(long[] set) {
    long[] copy = new long[set.length];
    System.arraycopy(set, 0, copy, 0, set.length);
    return copy;
  }

  public static boolean has(long[] set, int row) {
    return (set[row >> 6] & (1L << row)) != 0;
  }

  public static void add(long[] set, int row) {
    set[row >> 6] |= 1L << row;
  }

  public static void remove(long[] set, int row) {
    set[row >> 6] &= ~(1L << row);
  }

  public static void keepOnly(long[] set, long[] others) {
    for (int word = 0; word < set.length; word++) {
      set[word] &= others[word];
    }
  }

  public static void addAll(long[] set, long[] others) {
    for (int word = 0; word < set.length; word++) {
      set[word] |= others[word];
    }
  }

  public static void removeAll(long[] set, long[] others) {
    for (int word = 0; word < set.length; word++) {
      set[word] &= ~others[word];
    }
  }

  public static int count(long[] set) {
    int count = 0;
    for (long word : set) {
      count += Long.bitCount(word);
    }
    return count;
  }

  /** The rows of the set, rising. */
  public static int[] rows(long[] set) {
    int[] rows = new int[count(set)];
    int count = 0;
    for (int word = 0; word < set.length; word++) {
      for (long bits = set[word]; bits != 0; bits &= bits - 1) {
        rows[count++] = 64 * word + Long.numberOfTrailingZeros(bits);
      }
    }
    return rows;
  }
}
