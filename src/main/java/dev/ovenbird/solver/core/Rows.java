package dev.ovenbird.solver.core;

import java.util.Arrays;

/** Arrays of row numbers, and their sorting in linear time. */
public final class Rows {

  private static final int INSERTION_SORT_LIMIT = 24;

  private Rows() {}

  /** The rows 0 to {@code count − 1}. */
  public static int[] upTo(int count) {
    int[] rows = new int[count];
    for (int row = 0; row < count; row++) {
      rows[row] = row;
    }
    return rows;
  }

  /** The rows that are marked, rising. */
  public static int[] marked(boolean[] marks) {
    int[] rows = new int[marks.length];
    int count = 0;
    for (int row = 0; row < marks.length; row++) {
      if (marks[row]) {
        rows[count++] = row;
      }
    }
    return Arrays.copyOf(rows, count);
  }

  public static long[] pick(long[] column, int[] rows) {
    long[] picked = new long[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = column[rows[i]];
    }
    return picked;
  }

  public static int[] pick(int[] column, int[] rows) {
    int[] picked = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = column[rows[i]];
    }
    return picked;
  }

  /** All rows by the first column, ties by the next, and so on; full ties in row order. */
  public static int[] sortedBy(long[]... columns) {
    int[] rows = upTo(columns[0].length);
    sort(rows, 0, rows.length, columns, 0);
    return rows;
  }

  private static void sort(int[] rows, int from, int to, long[][] columns, int depth) {
    long[] keys = new long[to - from];
    long[] column = columns[depth];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = column[rows[from + i]];
    }
    if (keys.length <= INSERTION_SORT_LIMIT) {
      insertionSort(keys, rows, from);
    } else {
      radixSort(keys, rows, from);
    }
    if (depth + 1 == columns.length) {
      return;
    }
    int tieFrom = 0;
    for (int i = 1; i <= keys.length; i++) {
      if (i == keys.length || keys[i] != keys[tieFrom]) {
        if (i - tieFrom > 1) {
          sort(rows, from + tieFrom, from + i, columns, depth + 1);
        }
        tieFrom = i;
      }
    }
  }

  private static void insertionSort(long[] keys, int[] rows, int from) {
    for (int i = 1; i < keys.length; i++) {
      long key = keys[i];
      int row = rows[from + i];
      int at = i;
      for (; at > 0 && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        rows[from + at] = rows[from + at - 1];
      }
      keys[at] = key;
      rows[from + at] = row;
    }
  }

  private static void radixSort(long[] keys, int[] rows, int from) {
    int count = keys.length;
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (long key : keys) {
      least = key < least ? key : least;
      most = key > most ? key : most;
    }
    int keyBits = Long.SIZE - Long.numberOfLeadingZeros(most - least);
    int digitBits = count < 1024 ? 6 : 11;
    long[] keysIn = keys;
    long[] keysOut = new long[count];
    int[] rowsIn = Arrays.copyOfRange(rows, from, from + count);
    int[] rowsOut = new int[count];
    for (int shift = 0; shift < keyBits; shift += digitBits) {
      distribute(keysIn, rowsIn, keysOut, rowsOut, least, shift, (1 << digitBits) - 1);
      long[] spareKeys = keysIn;
      keysIn = keysOut;
      keysOut = spareKeys;
      int[] spareRows = rowsIn;
      rowsIn = rowsOut;
      rowsOut = spareRows;
    }
    System.arraycopy(keysIn, 0, keys, 0, count);
    System.arraycopy(rowsIn, 0, rows, from, count);
  }

  private static void distribute(
      long[] keys, int[] rows, long[] keysOut, int[] rowsOut, long least, int shift, int mask) {
    int[] next = new int[mask + 2];
    for (long key : keys) {
      next[((int) ((key - least) >>> shift) & mask) + 1]++;
    }
    for (int digit = 0; digit <= mask; digit++) {
      next[digit + 1] += next[digit];
    }
    for (int i = 0; i < keys.length; i++) {
      int at = next[(int) ((keys[i] - least) >>> shift) & mask]++;
      keysOut[at] = keys[i];
      rowsOut[at] = rows[i];
    }
  }
}
