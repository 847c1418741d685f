package dev.ovenbird.demo;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;

/**
 * Lays an instance's ticks on the service's calendar. Everything happens on whole steps: a step is
 * a tick, or the fewest ticks that make a few whole milliseconds, so that times convert back
 * exactly.
 */
final class Timeline {

  /** Leaves room to hold the clock between two steps. */
  static final long SHORTEST_STEP = 4;

  private static final long START = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final long firstTick;
  private final long stepTicks;
  private final long stepMillis;

  /** The given tick falls on the start, whatever its own date. */
  Timeline(Duration tick, long firstTick) {
    this.firstTick = firstTick;
    long common =
        BigInteger.valueOf(tick.toNanos()).gcd(BigInteger.valueOf(NANOS_PER_MILLI)).longValue();
    long millis = tick.toNanos() / common;
    long times = ceilDiv(SHORTEST_STEP, millis);
    stepMillis = millis * times;
    stepTicks = NANOS_PER_MILLI / common * times;
  }

  long start() {
    return START;
  }

  /** A duration in milliseconds, rounded up to whole steps. */
  long millis(long ticks) {
    return Math.multiplyExact(ceilDiv(ticks, stepTicks), stepMillis);
  }

  /** A time in epoch milliseconds, rounded up to a step. */
  long time(long ticks) {
    return Math.addExact(START, millis(ticks - firstTick));
  }

  /** The first step at or after a time. */
  long onStep(long time) {
    return START + ceilDiv(time - START, stepMillis) * stepMillis;
  }

  /** The tick of the first step at or after a time. */
  long ticks(long time) {
    return firstTick + ceilDiv(time - START, stepMillis) * stepTicks;
  }

  private static long ceilDiv(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
