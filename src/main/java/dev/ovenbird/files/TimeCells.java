package dev.ovenbird.files;

import dev.ovenbird.model.Job;
import dev.ovenbird.text.Durations;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what a cell of a time column holds: a number, a duration with its unit or a timestamp. */
final class TimeCells {

  private static final BigDecimal LARGEST = BigDecimal.valueOf(Job.MAX_TIME);
  private static final BigDecimal FLOATING_POINT_NOISE = new BigDecimal("1e-14");
  private static final LocalDateTime SERIAL_ZERO = LocalDate.of(1899, 12, 30).atStartOfDay();
  private static final BigDecimal LAST_SERIAL = BigDecimal.valueOf(1_000_000);
  private static final Pattern MARKED_NUMBER = Pattern.compile("\\d+(?:[.,]\\d+)+");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("(?<=\\d),(?=\\d)");

  private final Numbers numbers;
  private final Timestamps timestamps;
  private final boolean serialDates;
  private boolean spelledUnits;
  private @Nullable Cell firstRounded;

  TimeCells(Numbers numbers, Timestamps timestamps, boolean serialDates) {
    this.numbers = numbers;
    this.timestamps = timestamps;
    this.serialDates = serialDates;
  }

  /** Reads the cell, if it is not blank, into a job's place in the column. */
  void read(Cell raw, Duration unit, TimeColumn column, int job) {
    if (raw.isBlank()) {
      return;
    }
    boolean isTime = raw.column() == Column.RELEASE || raw.column() == Column.DUE;
    boolean serial = isTime && serialDates;
    long digits = Numbers.digits(raw.text());
    if (digits >= 0 && !serial && unit.toNanosPart() == 0 && digits < Integer.MAX_VALUE) {
      column.set(job, raw, Duration.ofSeconds(digits * unit.toSeconds()));
      return;
    }
    // Full-width digits and no-break spaces become plain ones.
    Cell cell = raw.withText(Normalizer.normalize(raw.text(), Normalizer.Form.NFKC));
    Optional<BigDecimal> number =
        digits >= 0 ? Optional.of(BigDecimal.valueOf(digits)) : numbers.read(cell);
    if (number.isPresent()) {
      if (number.get().signum() < 0) {
        throw cell.refuse("is negative. Times and durations start at 0.");
      }
      if (serial) {
        column.set(job, cell, serialDate(cell, number.get()));
      } else {
        column.set(job, cell, count(cell, number.get(), unit));
      }
      return;
    }
    Optional<Instant> moment = isTime ? timestamps.read(cell) : Optional.empty();
    if (moment.isPresent()) {
      column.set(job, cell, moment.get());
    } else {
      column.set(job, cell, duration(cell, isTime));
    }
  }

  /** Whether any duration came with its unit, as 90m does. */
  boolean sawSpelledUnits() {
    return spelledUnits;
  }

  /** The first number with more decimals than a nanosecond holds. */
  @Nullable Cell firstRounded() {
    return firstRounded;
  }

  private Duration count(Cell cell, BigDecimal number, Duration unit) {
    BigDecimal seconds = number.multiply(Durations.seconds(unit));
    if (number.compareTo(LARGEST) > 0 || seconds.compareTo(LARGEST) > 0) {
      throw cell.refuse(
          "is above the limit of %,d units or seconds. Use a larger unit, or a later origin."
              .formatted(Job.MAX_TIME));
    }
    Duration duration = Durations.ofSeconds(seconds);
    if (firstRounded == null && number.scale() > 0) {
      BigDecimal lost = Durations.seconds(duration).subtract(seconds).abs();
      firstRounded = lost.compareTo(seconds.multiply(FLOATING_POINT_NOISE)) > 0 ? cell : null;
    }
    return duration;
  }

  /** Spreadsheets keep a time as a fraction of a day, which is exact only to about a second. */
  private Instant serialDate(Cell cell, BigDecimal days) {
    long seconds =
        days.min(LAST_SERIAL)
            .multiply(BigDecimal.valueOf(Duration.ofDays(1).toSeconds()))
            .setScale(0, RoundingMode.HALF_UP)
            .longValueExact();
    return timestamps.resolve(cell, SERIAL_ZERO.plusSeconds(seconds));
  }

  private Duration duration(Cell cell, boolean isTime) {
    String text = cell.text();
    if (text.startsWith("-") && Durations.read(text.substring(1)).isPresent()) {
      throw cell.refuse("is negative. Times and durations start at 0.");
    }
    String plain =
        text.indexOf(':') >= 0
            ? DECIMAL_COMMA.matcher(text).replaceAll(".")
            : MARKED_NUMBER.matcher(text).replaceAll(match -> plainNumber(cell, match.group()));
    Duration duration =
        Durations.read(plain)
            .orElseThrow(
                () ->
                    cell.refuse(
                        isTime
                            ? "is not a time. Write a number, or a timestamp like 2026-03-02 06:00."
                            : "is not a duration. Write a number, or 90m, 1:30:00 or PT90M."));
    if (duration.toSeconds() > Job.MAX_TIME) {
      throw cell.refuse("is above the limit of %,d seconds. Correct it.".formatted(Job.MAX_TIME));
    }
    spelledUnits = true;
    return duration;
  }

  private String plainNumber(Cell cell, String number) {
    return numbers.read(cell.withText(number)).map(BigDecimal::toPlainString).orElse(number);
  }
}
