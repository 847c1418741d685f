package dev.ovenbird.files;

import dev.ovenbird.files.ReadOptions.DateOrder;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's dates and times, in ISO 8601 or as spreadsheets spell them. */
public final class Timestamps {

  private static final int FIRST_YEAR = 1900;
  private static final int LAST_YEAR = 2999;
  private static final int LONGEST = 100;
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?"
              + "(?<a>\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?(?<between>[-/. 年]) ?"
              + "(?<b>\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., 月] ?(?<c>\\d{1,4})[.日]?"
              + "(?:(?:t|,? +| at )(?<hour>\\d{1,2})[:.](?<minute>\\d\\d)"
              + "(?:[:.](?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?: ?(?<half>[ap])\\.?m\\.?)?"
              + " ?(?<offset>z|(?:utc|gmt)?(?:[-+]\\d{1,2}(?::?\\d\\d)?)?)(?:\\[[^]]+])?)?");
  private static final Pattern COMPACT =
      Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)t(\\d\\d)(\\d\\d)(\\d\\d)");

  private final ZoneId zone;
  private final NotationInference<DateOrder> order;
  private final Set<ZoneOffset> offsets = new HashSet<>();
  private boolean local;

  Timestamps(ZoneId zone, @Nullable DateOrder order) {
    this.zone = zone;
    this.order = new NotationInference<>(DateOrder.class, order, "--date-order");
  }

  /**
   * Reads a flag's value, which is local to the zone unless it has an offset.
   *
   * @throws BadInputException unless it names exactly one moment
   */
  public static Instant parse(String text, ZoneId zone) {
    String complaint =
        Printable.quoted(text)
            + " does not name one moment. Write it like 2026-03-02T06:00 or 2026-03-02T06:00+01:00.";
    try {
      Timestamps reader = new Timestamps(zone, null);
      Optional<Instant> moment = reader.read(new Cell("", 0, Column.RELEASE, text.strip()));
      if (moment.isPresent() && !reader.needsAnotherPass()) {
        return moment.get();
      }
    } catch (BadInputException inFileTerms) {
      throw new BadInputException(complaint, inFileTerms);
    }
    throw new BadInputException(complaint);
  }

  /** The cell's moment, or empty if it holds none. One still in doubt reads as the epoch. */
  Optional<Instant> read(Cell cell) {
    String text = cell.text().toLowerCase(Locale.ROOT);
    if (text.indexOf('t') == 8) {
      text = COMPACT.matcher(text).replaceFirst("$1-$2-$3t$4:$5:$6");
    }
    Matcher parts = TIMESTAMP.matcher(text);
    if (text.length() > LONGEST || !parts.matches()) {
      return Optional.empty();
    }
    try {
      Optional<LocalDate> date = date(cell, parts);
      if (date.isEmpty()) {
        return Optional.of(Instant.EPOCH);
      }
      if (parts.group("hour") == null) {
        return Optional.of(resolve(cell, date.get().atStartOfDay(zone).toLocalDateTime()));
      }
      LocalDateTime time = time(date.get(), parts);
      if (parts.group("offset").isEmpty()) {
        return Optional.of(resolve(cell, time));
      }
      ZoneOffset offset = offset(parts.group("offset"));
      offsets.add(offset);
      return Optional.of(requireInRange(cell, time).toInstant(offset));
    } catch (DateTimeException impossible) {
      throw cell.refuse("is not a real date and time. Write it like 2026-03-02 06:00.");
    }
  }

  /** The one moment at which the zone's clocks showed the time. */
  Instant resolve(Cell cell, LocalDateTime time) {
    local = true;
    List<ZoneOffset> valid = zone.getRules().getValidOffsets(requireInRange(cell, time));
    if (valid.isEmpty()) {
      throw cell.refuse(
          "does not exist in %s, where the clocks skip that time. Correct it or --zone."
              .formatted(zone));
    }
    if (valid.size() > 1) {
      throw cell.refuse(
          "is ambiguous: it happens twice in %s. Add its offset, %s or %s, or correct --zone."
              .formatted(zone, valid.get(0), valid.get(1)));
    }
    return time.toInstant(valid.get(0));
  }

  boolean needsAnotherPass() {
    return order.needsAnotherPass();
  }

  boolean sawLocalTime() {
    return local;
  }

  /** The offsets that the file spelled out. */
  Set<ZoneOffset> offsets() {
    return offsets;
  }

  private Optional<LocalDate> date(Cell cell, Matcher parts) {
    String a = parts.group("a");
    String b = parts.group("b");
    String c = parts.group("c");
    if (Character.isLetter(a.charAt(0))) {
      return Optional.of(date(c, a, b));
    }
    if (a.length() == 4) {
      return Optional.of(date(a, b, c));
    }
    if (Character.isLetter(b.charAt(0))) {
      return Optional.of(date(c, b, a));
    }
    Map<DateOrder, LocalDate> readings = new EnumMap<>(DateOrder.class);
    possibleDate(c, b, a).ifPresent(date -> readings.put(DateOrder.DMY, date));
    possibleDate(c, a, b).ifPresent(date -> readings.put(DateOrder.MDY, date));
    possibleDate(a, b, c).ifPresent(date -> readings.put(DateOrder.YMD, date));
    if (readings.isEmpty()) {
      throw new DateTimeException("no order fits");
    }
    // Wherever dates are written with dots, the day comes first.
    return order.choose(cell, readings, parts.group("between").equals(".") ? DateOrder.DMY : null);
  }

  private static Optional<LocalDate> possibleDate(String year, String month, String day) {
    try {
      return Optional.of(date(year, month, day));
    } catch (DateTimeException notInThisOrder) {
      return Optional.empty();
    }
  }

  private static LocalDate date(String year, String month, String day) {
    if (year.length() % 2 != 0 || Numbers.digits(day) < 0) {
      throw new DateTimeException("no year or no day");
    }
    int century = year.length() == 2 ? 2000 : 0;
    return LocalDate.of(century + Integer.parseInt(year), month(month), Integer.parseInt(day));
  }

  private static Month month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Month.of(Integer.parseInt(text));
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month;
      }
    }
    throw new DateTimeException("no such month");
  }

  private static LocalDateTime time(LocalDate date, Matcher parts) {
    int hour = Integer.parseInt(parts.group("hour"));
    int minute = Integer.parseInt(parts.group("minute"));
    int second = parts.group("second") == null ? 0 : Integer.parseInt(parts.group("second"));
    String fraction = parts.group("fraction");
    int nanos = fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
    if (parts.group("half") != null) {
      if (hour > 12) {
        throw new DateTimeException("past 12");
      }
      hour = hour % 12 + (parts.group("half").equals("p") ? 12 : 0);
    }
    if (hour == 24 && minute == 0 && second == 0 && nanos == 0) {
      return date.plusDays(1).atStartOfDay();
    }
    return date.atTime(LocalTime.of(hour, minute, second, nanos));
  }

  private static ZoneOffset offset(String text) {
    int sign = Math.max(text.indexOf('+'), text.indexOf('-'));
    return sign < 0 ? ZoneOffset.UTC : ZoneOffset.of(text.substring(sign));
  }

  private static LocalDateTime requireInRange(Cell cell, LocalDateTime time) {
    if (time.getYear() < FIRST_YEAR || time.getYear() > LAST_YEAR) {
      throw cell.refuse(
          "is outside the years %d to %d. Correct it, or leave it blank."
              .formatted(FIRST_YEAR, LAST_YEAR));
    }
    return time;
  }
}
