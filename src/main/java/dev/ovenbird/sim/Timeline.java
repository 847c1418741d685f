package dev.ovenbird.sim;

import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.model.Shifts;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;

/**
 * Converts between an instance's ticks and the time of the line that runs it. Everything happens on
 * whole steps, each a whole number of both, so that times convert back exactly.
 */
public final class Timeline {

  /** For a line that counts the instance's own ticks. */
  public static final Timeline IDENTITY = new Timeline(0, 0, 1, 1);

  /** In milliseconds. It leaves room to hold the service's clock between two steps. */
  public static final long SHORTEST_CALENDAR_STEP = 4;

  private static final long CALENDAR_START = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final long start;
  private final long firstTick;
  private final long stepTicks;
  private final long stepLength;

  private Timeline(long start, long firstTick, long stepTicks, long stepLength) {
    this.start = start;
    this.firstTick = firstTick;
    this.stepTicks = stepTicks;
    this.stepLength = stepLength;
  }

  /**
   * For the service, which counts epoch milliseconds. A step is the fewest ticks that make a few
   * whole milliseconds. The given tick falls on a fixed date, whatever its own date is.
   */
  public static Timeline onCalendar(Duration tick, long firstTick) {
    return onCalendar(tick, firstTick, CALENDAR_START);
  }

  /**
   * The same, with the given tick on a date of the caller's, in epoch milliseconds. A plant with
   * shifts must keep its own dates.
   */
  public static Timeline onCalendar(Duration tick, long firstTick, long start) {
    long common =
        BigInteger.valueOf(tick.toNanos()).gcd(BigInteger.valueOf(NANOS_PER_MILLI)).longValue();
    long millis = tick.toNanos() / common;
    long times = ceilDiv(SHORTEST_CALENDAR_STEP, millis);
    return new Timeline(start, firstTick, NANOS_PER_MILLI / common * times, millis * times);
  }

  /** The line's time at the first tick. */
  public long start() {
    return start;
  }

  /** A duration in the line's unit, rounded up to whole steps. */
  public long duration(long ticks) {
    return Math.multiplyExact(ceilDiv(ticks, stepTicks), stepLength);
  }

  /** The line's time at a tick, rounded up to a step. */
  public long time(long ticks) {
    return Math.addExact(start, duration(ticks - firstTick));
  }

  /** The line's time at a tick, rounded down to a step. */
  long timeRoundedDown(long ticks) {
    return time(ticks - stepTicks + 1);
  }

  /** An instance's shifts in the line's time. */
  Shifts shifts(Shifts inTicks) {
    return equals(IDENTITY)
        ? inTicks
        : LineSpec.shiftsInEpochMillis(inTicks.weekly(), inTicks.zone()).orElseThrow();
  }

  /** The first step at or after a time of the line's. */
  public long onStep(long time) {
    return start + ceilDiv(time - start, stepLength) * stepLength;
  }

  /** The tick of the first step at or after a time of the line's. */
  public long ticks(long time) {
    return firstTick + ceilDiv(time - start, stepLength) * stepTicks;
  }

  private static long ceilDiv(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
