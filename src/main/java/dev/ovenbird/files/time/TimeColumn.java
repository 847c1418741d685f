package dev.ovenbird.files.time;

import dev.ovenbird.files.table.Cell;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One column's times or durations, in arrays: a file may have millions of each. */
public final class TimeColumn {

  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private long[] seconds = new long[0];
  private int[] nanos = new int[0];
  private final BitSet filled = new BitSet();
  private final BitSet timestamps = new BitSet();
  private final UnitEvidence units = new UnitEvidence();
  private @Nullable Cell firstDuration;
  private @Nullable Cell firstTimestamp;
  private @Nullable Cell firstDateAlone;

  public boolean has(int index) {
    return filled.get(index);
  }

  /** The value, or zero for a blank. */
  public Duration get(int index) {
    return has(index) ? Duration.ofSeconds(seconds[index], nanos[index]) : Duration.ZERO;
  }

  /** The first date that came without a time of day. */
  public Optional<Cell> firstDateAlone() {
    return Optional.ofNullable(firstDateAlone);
  }

  /** Sets a duration, or a time counted from the origin. */
  void set(int index, Cell cell, Duration value) {
    put(index, value);
    firstDuration = firstDuration == null ? cell : firstDuration;
  }

  /** Sets a timestamp, which counts from the epoch. */
  void set(int index, Cell cell, Instant value, boolean dateAlone) {
    put(index, sinceEpoch(value));
    timestamps.set(index);
    firstTimestamp = firstTimestamp == null ? cell : firstTimestamp;
    firstDateAlone = firstDateAlone == null && dateAlone ? cell : firstDateAlone;
  }

  /** Adds the origin to the values that are no timestamps, so that all count from the epoch. */
  void anchorDurations(Instant origin) {
    Duration shift = sinceEpoch(origin);
    filled.stream().filter(i -> !timestamps.get(i)).forEach(i -> put(i, get(i).plus(shift)));
  }

  /** Subtracts the origin from values that count from the epoch. */
  void countFrom(Instant origin) {
    Duration shift = sinceEpoch(origin);
    filled.stream().forEach(i -> put(i, get(i).minus(shift)));
  }

  /** How many values are not blank. */
  int count() {
    return filled.cardinality();
  }

  Optional<Duration> min() {
    return extreme(-1);
  }

  Optional<Duration> max() {
    return extreme(1);
  }

  /**
   * The largest number of nanoseconds that divides both the given number and every value.
   *
   * @param divisor at most a few weeks
   */
  long commonDivisor(long divisor) {
    long common = divisor;
    for (int i = filled.nextSetBit(0); i >= 0; i = filled.nextSetBit(i + 1)) {
      common = commonDivisor(common, divisor, seconds[i], nanos[i]);
    }
    return common;
  }

  /**
   * One step of {@link #commonDivisor(long)}. Only the part of a value that is left over from whole
   * units matters, which keeps it within a {@code long}.
   *
   * @param unit in nanoseconds; it is whole seconds, or divides one
   */
  static long commonDivisor(long soFar, long unit, long seconds, int nanos) {
    long secondsLeft =
        unit < NANOS_PER_SECOND ? 0 : Math.floorMod(seconds, unit / NANOS_PER_SECOND);
    long a = soFar;
    long b = secondsLeft * NANOS_PER_SECOND + nanos;
    while (b != 0) {
      long rest = a % b;
      a = b;
      b = rest;
    }
    return a;
  }

  UnitEvidence units() {
    return units;
  }

  /** The first value that is no timestamp. */
  Optional<Cell> firstDuration() {
    return Optional.ofNullable(firstDuration);
  }

  Optional<Cell> firstTimestamp() {
    return Optional.ofNullable(firstTimestamp);
  }

  static Duration sinceEpoch(Instant moment) {
    return Duration.ofSeconds(moment.getEpochSecond(), moment.getNano());
  }

  private Optional<Duration> extreme(int sign) {
    int best = filled.nextSetBit(0);
    for (int i = best; i >= 0; i = filled.nextSetBit(i + 1)) {
      int order = Long.compare(seconds[i], seconds[best]);
      if (sign * (order != 0 ? order : Integer.compare(nanos[i], nanos[best])) > 0) {
        best = i;
      }
    }
    return best < 0 ? Optional.empty() : Optional.of(get(best));
  }

  private void put(int index, Duration value) {
    if (index >= seconds.length) {
      int capacity = index + index / 2 + 16;
      seconds = Arrays.copyOf(seconds, capacity);
      nanos = Arrays.copyOf(nanos, capacity);
    }
    seconds[index] = value.toSeconds();
    nanos[index] = value.toNanosPart();
    filled.set(index);
  }
}
