package dev.ovenbird.files.time;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a file's times. Whatever is null is taken from the file or has a default.
 *
 * @param unit what a plain number counts
 * @param zone where times without an offset are local
 * @param origin the moment from which plain-number times count
 * @param serialDates whether plain-number times are a spreadsheet's day numbers
 * @param dueTime the time of day, from midnight, of a due date that has none
 * @param from nothing may start earlier
 */
public record TimeOptions(
    @Nullable Duration unit,
    @Nullable ZoneId zone,
    @Nullable Instant origin,
    @Nullable DateOrder dateOrder,
    boolean serialDates,
    @Nullable Duration dueTime,
    @Nullable Start from) {

  public static final TimeOptions DEFAULTS =
      new TimeOptions(null, null, null, null, false, null, null);

  /** The earliest start, in either of the forms that a file's times have. */
  public sealed interface Start {}

  /** A timestamp. */
  public record StartAt(Instant moment) implements Start {}

  /** A duration from the origin. It stays text until the file has shown its unit. */
  public record StartAfter(String duration) implements Start {}

  public ZoneId zoneOrLocal() {
    return zone == null ? ZoneId.systemDefault() : zone;
  }
}
