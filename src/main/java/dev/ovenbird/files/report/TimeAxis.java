package dev.ovenbird.files.report;

import dev.ovenbird.files.time.TimeScale;
import dev.ovenbird.text.Durations;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Round marks along a chart's time, cut into strips that follow each other down the page. */
final class TimeAxis {

  private static final int MARKS_PER_STRIP = 12;
  private static final Duration DAY = Duration.ofDays(1);
  private static final List<Duration> ROUND_STEPS =
      Stream.of(
              "1s", "2s", "5s", "10s", "15s", "30s", "1m", "2m", "5m", "10m", "15m", "30m", "1h",
              "2h", "3h", "4h", "6h", "12h", "1d", "2d", "4d", "7d", "14d", "28d", "56d", "91d")
          .map(Durations::parse)
          .toList();

  /**
   * A grid line.
   *
   * @param heading the date or the year, which is shown where it changes; empty without a calendar
   */
  record Mark(double at, String label, String heading) {}

  private TimeAxis() {}

  /** About the given number of strips, equally long, that cover the ticks from first to last. */
  static List<List<Mark>> strips(TimeScale scale, long first, long last, int wanted) {
    // Far from the origin, steps of one tick would be lost in a double.
    double finest = Math.max(1, 64 * Math.ulp((double) last));
    double leastStep = Math.max(finest, (double) (last - first) / wanted / MARKS_PER_STRIP);
    boolean lastsSeconds = scale.duration(last - first).toSeconds() >= MARKS_PER_STRIP;
    IntFunction<Mark> marks =
        scale.spellsDurations() || (scale.isRealTime() && lastsSeconds)
            ? clockMarks(scale, first, leastStep)
            : numberMarks(scale, first, leastStep);
    int steps = 1;
    while (marks.apply(steps).at() < (double) last) {
      steps++;
    }
    int perStrip = steps <= MARKS_PER_STRIP + 2 ? steps : MARKS_PER_STRIP;
    List<List<Mark>> strips = new ArrayList<>();
    for (int from = 0; from < steps; from += perStrip) {
      strips.add(Stream.iterate(from, i -> i + 1).limit(perStrip + 1L).map(marks::apply).toList());
    }
    return strips;
  }

  private static IntFunction<Mark> numberMarks(TimeScale scale, long first, double leastStep) {
    double unitsPerTick = (double) scale.tick().toNanos() / (double) scale.unit().toNanos();
    BigDecimal step = roundNumber(leastStep * unitsPerTick);
    BigDecimal start = scale.number(first).divide(step, 0, RoundingMode.FLOOR);
    return i -> {
      BigDecimal units = start.add(BigDecimal.valueOf(i)).multiply(step);
      return new Mark(
          units.doubleValue() / unitsPerTick, units.stripTrailingZeros().toPlainString(), "");
    };
  }

  private static IntFunction<Mark> clockMarks(TimeScale scale, long first, double leastStep) {
    double tickSeconds = Durations.seconds(scale.tick()).doubleValue();
    Duration step = roundDuration(leastStep * tickSeconds);
    if (scale.calendar().isEmpty()) {
      long start = scale.duration(first).dividedBy(step);
      return i -> {
        Duration at = step.multipliedBy(start + i);
        String label = at.isZero() ? "0" : Durations.format(at).replaceAll("[dh](?=\\d)", "$0 ");
        return new Mark(Durations.seconds(at).doubleValue() / tickSeconds, label, "");
      };
    }
    ZonedDateTime zero = scale.moment(0).orElseThrow();
    LocalDateTime begin = scale.moment(first).orElseThrow().toLocalDateTime();
    LocalDateTime midnight = begin.toLocalDate().atStartOfDay();
    LocalDateTime start =
        midnight.plus(step.multipliedBy(Duration.between(midnight, begin).dividedBy(step)));
    boolean daily = step.compareTo(DAY) >= 0;
    DateTimeFormatter label =
        pattern(daily ? "EEE d MMM" : step.toMinutes() > 0 ? "HH:mm" : "HH:mm:ss");
    DateTimeFormatter heading = pattern(daily ? "yyyy" : "EEE d MMM yyyy");
    return i -> {
      // Stepping in local time keeps the marks on round hours when the clocks change.
      ZonedDateTime at = start.plus(step.multipliedBy(i)).atZone(zero.getZone());
      double seconds = Durations.seconds(Duration.between(zero, at)).doubleValue();
      return new Mark(seconds / tickSeconds, label.format(at), heading.format(at));
    };
  }

  private static Duration roundDuration(double leastSeconds) {
    return ROUND_STEPS.stream()
        .filter(step -> (double) step.toSeconds() >= leastSeconds)
        .findFirst()
        .orElseGet(() -> Duration.ofDays(roundNumber(leastSeconds / 86_400).longValue()));
  }

  /** The least of 1, 2 or 5 times a power of ten that reaches the value. */
  private static BigDecimal roundNumber(double least) {
    int exponent = (int) Math.floor(Math.log10(least));
    return Stream.of(1, 2, 5, 10, 20)
        .map(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent))
        .filter(step -> step.doubleValue() >= least)
        .findFirst()
        .orElseThrow();
  }

  private static DateTimeFormatter pattern(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
  }
}
