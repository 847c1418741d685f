package dev.ovenbird.solver.core;

/** Arithmetic on times. */
public final class Times {

  /** Later than any time in a plan, and safe to add times to. */
  public static final long FAR = Long.MAX_VALUE / 4;

  private Times() {}

  /** The largest unit, and at least 1, in which a number and all of some columns are whole. */
  public static long unitOf(long first, long[]... columns) {
    long unit = first;
    for (long[] column : columns) {
      for (int row = 0; row < column.length && unit != 1; row++) {
        unit = greatestCommonDivisor(column[row], unit);
      }
    }
    return Math.max(1, unit);
  }

  /** The first multiple of a unit from a time on. */
  public static long roundUp(long time, long unit) {
    return time + Math.floorMod(-time, unit);
  }

  /** The largest unit in which two times or sizes are both whole. 0 if both are 0. */
  public static long greatestCommonDivisor(long one, long other) {
    return other == 0 ? Math.abs(one) : greatestCommonDivisor(other, one % other);
  }
}
