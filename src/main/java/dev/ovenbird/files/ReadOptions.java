package dev.ovenbird.files;

import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a job file. Whatever is null is taken from the file or has a default.
 *
 * @param unit what a plain number counts
 * @param zone where times without an offset are local
 * @param origin the moment from which plain-number times count
 * @param serialDates whether plain-number times are a spreadsheet's day numbers
 */
public record ReadOptions(
    @Nullable Duration unit,
    @Nullable ZoneId zone,
    @Nullable Instant origin,
    @Nullable DateOrder dateOrder,
    @Nullable DecimalMark decimalMark,
    @Nullable Charset encoding,
    boolean serialDates) {

  public static final ReadOptions DEFAULTS =
      new ReadOptions(null, null, null, null, null, null, false);

  /** The order of day, month and year in a date of three numbers. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** What stands between a number's whole part and its fraction. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  ZoneId zoneOrLocal() {
    return zone == null ? ZoneId.systemDefault() : zone;
  }
}
