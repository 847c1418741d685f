package dev.ovenbird.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as people write them: {@code 90m}, {@code 1h30m}, {@code 1:30:00}, {@code PT90M}. */
public final class Durations {

  private static final String NUMBER = "(\\d{1,18}(?:\\.\\d{1,18})?|\\.\\d{1,18})";
  private static final Pattern PLAIN = Pattern.compile(NUMBER);
  private static final Pattern PART = Pattern.compile("\\G[\\s,]*" + NUMBER + "\\s*([a-zµ]+)\\.?");
  // The days in front are how .NET (1.02:30:00), Python and SQL (1 day, 02:30:00) write them.
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(\\d{1,9})(?:\\.|\\s*d(?:ays?)?,?\\s+))?(\\d{1,9}):([0-5]\\d)"
              + "(?::([0-5]\\d(?:\\.\\d{1,9})?))?");
  private static final List<String> UNIT_NAMES =
      List.of("ns", "us", "milliseconds", "seconds", "minutes", "hours", "days", "weeks");

  private Durations() {}

  /**
   * Reads a flag or a setting. A plain number counts seconds.
   *
   * @throws BadInputException if the text is no duration, or a negative one
   */
  public static Duration parse(String text) {
    return parse(text, Duration.ofSeconds(1));
  }

  /** As {@link #parse(String)}, but a plain number counts the given unit. */
  public static Duration parse(String text, Duration unit) {
    String trimmed = text.strip();
    return read(PLAIN.matcher(trimmed).matches()
            ? plain(
                    new BigDecimal(trimmed)
                        .multiply(seconds(unit))
                        .setScale(9, RoundingMode.HALF_UP))
                + "s"
            : trimmed)
        .orElseThrow(
            () ->
                new BadInputException(
                    Printable.quoted(text)
                        + " is not a duration. Write it like 500ms, 90m, 1h30m, 1:30:00 or PT90M."));
  }

  /** Reads a duration that carries its own unit. {@code 1:30} is hours and minutes. */
  public static Optional<Duration> read(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    try {
      if (lower.startsWith("p")) {
        return Optional.of(Duration.parse(text)).filter(duration -> !duration.isNegative());
      }
      return lower.indexOf(':') >= 0 ? readClock(lower) : readParts(lower);
    } catch (DateTimeParseException | ArithmeticException notADuration) {
      return Optional.empty();
    }
  }

  /** The length of a unit such as {@code min}, {@code h} or {@code Seconds}. */
  public static Optional<Duration> unit(String name) {
    return Optional.ofNullable(
        switch (name.toLowerCase(Locale.ROOT)) {
          case "ns" -> Duration.ofNanos(1);
          case "us", "µs" -> Duration.ofNanos(1000);
          case "ms", "msec", "millis", "millisecond", "milliseconds" -> Duration.ofMillis(1);
          case "s", "sec", "secs", "second", "seconds", "sek", "sekunden" -> Duration.ofSeconds(1);
          case "m", "min", "mins", "minute", "minutes", "minuten", "minutos" ->
              Duration.ofMinutes(1);
          case "h", "hr", "hrs", "hour", "hours", "std", "stunde", "stunden", "heures", "horas" ->
              Duration.ofHours(1);
          case "d", "day", "days", "tage", "jours" -> Duration.ofDays(1);
          case "w", "week", "weeks" -> Duration.ofDays(7);
          default -> null;
        });
  }

  /** What to call a unit, such as {@code hours}. */
  public static String unitName(Duration unit) {
    return UNIT_NAMES.stream()
        .filter(name -> unit(name).equals(Optional.of(unit)))
        .findFirst()
        .orElseGet(() -> format(unit));
  }

  /** The duration in a form that {@link #parse} reads back, such as {@code 1h30m}. */
  public static String format(Duration duration) {
    if (duration.isNegative()) {
      return "-" + format(duration.negated());
    }
    if (duration.isZero()) {
      return "0s";
    }
    if (duration.compareTo(Duration.ofSeconds(1)) < 0) {
      return plain(BigDecimal.valueOf(duration.toNanos(), 6)) + "ms";
    }
    StringBuilder out = new StringBuilder();
    if (duration.toDays() > 0) {
      out.append(duration.toDays()).append('d');
    }
    if (duration.toHoursPart() > 0) {
      out.append(duration.toHoursPart()).append('h');
    }
    if (duration.toMinutesPart() > 0) {
      out.append(duration.toMinutesPart()).append('m');
    }
    BigDecimal seconds = seconds(duration.minusMinutes(duration.toMinutes()));
    if (seconds.signum() > 0) {
      out.append(plain(seconds)).append('s');
    }
    return out.toString();
  }

  /**
   * A duration that is not negative, as a sentence has it: {@code 1 hour 30 minutes}.
   *
   * @param days whether to say {@code 1 day 7 hours} rather than {@code 31 hours}
   */
  public static String inWords(Duration duration, boolean days) {
    List<String> parts = new ArrayList<>();
    long hours = days ? duration.toHoursPart() : duration.toHours();
    if (days && duration.toDays() > 0) {
      parts.add(Wording.count(duration.toDays(), "day"));
    }
    if (hours > 0) {
      parts.add(Wording.count(hours, "hour"));
    }
    if (duration.toMinutesPart() > 0) {
      parts.add(Wording.count(duration.toMinutesPart(), "minute"));
    }
    String seconds = plain(seconds(duration.minusMinutes(duration.toMinutes())));
    if (!seconds.equals("0")) {
      parts.add(seconds + (seconds.equals("1") ? " second" : " seconds"));
    }
    return parts.isEmpty() ? "no time" : String.join(" ", parts);
  }

  /** The exact number of seconds. */
  public static BigDecimal seconds(Duration duration) {
    return BigDecimal.valueOf(duration.toSeconds())
        .add(BigDecimal.valueOf(duration.toNanosPart(), 9));
  }

  /** The given seconds, to the nearest nanosecond. */
  public static Duration ofSeconds(BigDecimal seconds) {
    BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
    BigDecimal nanos = seconds.subtract(whole).movePointRight(9).setScale(0, RoundingMode.HALF_UP);
    return Duration.ofSeconds(whole.longValueExact(), nanos.longValueExact());
  }

  private static Optional<Duration> readClock(String text) {
    Matcher clock = CLOCK.matcher(text);
    // Days in front need the seconds behind: 1.30:00 is more likely a slip than a day and 30 hours.
    if (!clock.matches() || (clock.group(1) != null && clock.group(4) == null)) {
      return Optional.empty();
    }
    return Optional.of(
        Duration.ofDays(clock.group(1) == null ? 0 : Long.parseLong(clock.group(1)))
            .plusHours(Long.parseLong(clock.group(2)))
            .plusMinutes(Long.parseLong(clock.group(3)))
            .plus(ofSeconds(new BigDecimal(clock.group(4) == null ? "0" : clock.group(4)))));
  }

  private static Optional<Duration> readParts(String text) {
    Matcher part = PART.matcher(text);
    BigDecimal total = BigDecimal.ZERO;
    int end = 0;
    while (part.find()) {
      Optional<Duration> unit = unit(part.group(2));
      if (unit.isEmpty()) {
        return Optional.empty();
      }
      total = total.add(new BigDecimal(part.group(1)).multiply(seconds(unit.get())));
      end = part.end();
    }
    return end > 0 && end == text.length() ? Optional.of(ofSeconds(total)) : Optional.empty();
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
