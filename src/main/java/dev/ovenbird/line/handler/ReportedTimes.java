package dev.ovenbird.line.handler;

import java.time.Duration;
import java.time.Instant;

/** Tells a believable time in a report from that of a wrong clock. */
final class ReportedTimes {

  /** Clocks that differ by no more than this agree. */
  static final long MAX_CLOCK_ERROR = Duration.ofMinutes(1).toMillis();

  private ReportedTimes() {}

  /** Whether a time lies between the earliest that is possible and now. */
  static boolean believable(long time, long earliest, long now) {
    return time >= earliest - MAX_CLOCK_ERROR && time <= now + MAX_CLOCK_ERROR;
  }

  static String warning(long time, long now) {
    return ("time: %s is %s, so the report was applied at the service's time, %s. Check the"
            + " sender's clock, and that it sends milliseconds since 1970.")
        .formatted(
            Instant.ofEpochMilli(time),
            time > now ? "in the future" : "too long ago",
            Instant.ofEpochMilli(now));
  }
}
