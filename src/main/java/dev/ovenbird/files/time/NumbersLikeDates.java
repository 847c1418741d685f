package dev.ovenbird.files.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;

/** Knows the plain numbers that look like dates of our time, and the flags that read them so. */
final class NumbersLikeDates {

  private static final double FIRST_SERIAL_DAY = 40_000;
  private static final double LAST_SERIAL_DAY = 55_000;
  private static final double FIRST_UNIX_SECOND = 1e9;
  private static final double LAST_UNIX_SECOND = 4e9;
  private static final int FIRST_YEAR = 1990;
  private static final int LAST_YEAR = 2100;

  private NumbersLikeDates() {}

  /** A sentence of advice for a single value, if it looks like a date of any kind. */
  static Optional<String> remedyFor(String text) {
    double number =
        text.matches("\\d+([.,]\\d+)?") ? Double.parseDouble(text.replace(',', '.')) : 0;
    return remedyForRange(number, number).or(() -> remedyForDigits(text));
  }

  /** Advice for numbers that all lie where a spreadsheet's days or Unix times do. */
  static Optional<String> remedyForRange(double least, double most) {
    if (least >= FIRST_SERIAL_DAY && most < LAST_SERIAL_DAY) {
      return Optional.of("If it is a spreadsheet's date, add --serial-dates.");
    }
    if (least >= FIRST_UNIX_SECOND && most < LAST_UNIX_SECOND) {
      return Optional.of("If it counts from 1970, add --origin 1970-01-01T00:00Z.");
    }
    if (least >= 1000 * FIRST_UNIX_SECOND && most < 1000 * LAST_UNIX_SECOND) {
      return Optional.of("If it counts from 1970, add --unit ms --origin 1970-01-01T00:00Z.");
    }
    return Optional.empty();
  }

  /** Advice for a number such as 20260302. */
  static Optional<String> remedyForDigits(String text) {
    return orderOfDigits(text).map(order -> "If it is a date, add --date-order " + order + ".");
  }

  /** The {@code --date-order} under which the text is a date such as 20260302, if there is one. */
  private static Optional<String> orderOfDigits(String text) {
    if (!text.matches("\\d{8}(\\d{4}(\\d\\d)?)?")) {
      return Optional.empty();
    }
    int[] pairs = new int[4];
    Arrays.setAll(pairs, i -> Integer.parseInt(text.substring(2 * i, 2 * i + 2)));
    if (isDate(100 * pairs[0] + pairs[1], pairs[2], pairs[3])) {
      return Optional.of("ymd");
    }
    int year = 100 * pairs[2] + pairs[3];
    boolean dayFirst = isDate(year, pairs[1], pairs[0]);
    boolean monthFirst = isDate(year, pairs[0], pairs[1]);
    return dayFirst || monthFirst
        ? Optional.of(dayFirst && monthFirst ? "dmy or mdy" : dayFirst ? "dmy" : "mdy")
        : Optional.empty();
  }

  private static boolean isDate(int year, int month, int day) {
    try {
      int valid = LocalDate.of(year, month, day).getYear();
      return valid >= FIRST_YEAR && valid <= LAST_YEAR;
    } catch (DateTimeException impossible) {
      return false;
    }
  }
}
