package dev.ovenbird.files;

import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One column's times or durations, in arrays: a file may have millions of each. */
final class TimeColumn {

  private final long[] seconds;
  private final int[] nanos;
  private final BitSet filled = new BitSet();
  private final BitSet timestamps = new BitSet();
  private @Nullable Cell firstPlain;
  private @Nullable Cell firstTimestamp;

  TimeColumn(int capacity) {
    seconds = new long[capacity];
    nanos = new int[capacity];
  }

  /** Sets a duration, or a time counted from the origin. */
  void set(int job, Cell cell, Duration value) {
    put(job, value);
    firstPlain = firstPlain == null ? cell : firstPlain;
  }

  /** Sets a timestamp, which counts from the epoch. */
  void set(int job, Cell cell, Instant value) {
    put(job, sinceEpoch(value));
    timestamps.set(job);
    firstTimestamp = firstTimestamp == null ? cell : firstTimestamp;
  }

  /** Has every value count from the epoch, the plain ones by way of the given origin. */
  void anchorPlainTimes(Instant origin) {
    Duration shift = sinceEpoch(origin);
    filled.stream()
        .filter(job -> !timestamps.get(job))
        .forEach(job -> put(job, get(job).plus(shift)));
  }

  /** Has values that count from the epoch count from the given moment. */
  void countFrom(Instant origin) {
    Duration shift = sinceEpoch(origin);
    filled.stream().forEach(job -> put(job, get(job).minus(shift)));
  }

  boolean has(int job) {
    return filled.get(job);
  }

  /** The value, or zero for a blank. */
  Duration get(int job) {
    return has(job) ? Duration.ofSeconds(seconds[job], nanos[job]) : Duration.ZERO;
  }

  /** The values that are not blank. */
  Stream<Duration> values() {
    return filled.stream().mapToObj(this::get);
  }

  @Nullable Cell firstPlain() {
    return firstPlain;
  }

  @Nullable Cell firstTimestamp() {
    return firstTimestamp;
  }

  private void put(int job, Duration value) {
    seconds[job] = value.toSeconds();
    nanos[job] = value.toNanosPart();
    filled.set(job);
  }

  private static Duration sinceEpoch(Instant moment) {
    return Duration.ofSeconds(moment.getEpochSecond(), moment.getNano());
  }
}
