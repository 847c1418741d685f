package dev.ovenbird.files.report;

import dev.ovenbird.files.TimeScale;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.text.Durations;
import dev.ovenbird.text.Printable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Words ticks in a file's own terms: its numbers, its durations or its timestamps. */
public final class TimeFormatter {

  private static final int LONGEST_ID = 60;
  private static final List<String> UNITS =
      List.of("ns", "us", "milliseconds", "seconds", "minutes", "hours", "days", "weeks");

  private final TimeScale scale;
  private final boolean offsets;

  public TimeFormatter(TimeScale scale) {
    this(scale, new Plan(List.of()));
  }

  TimeFormatter(TimeScale scale, Plan plan) {
    this.scale = scale;
    // Across a change of the clocks, local times alone would mislead.
    this.offsets =
        scale.calendar().map(on -> on.offsets() || clocksChangeDuring(scale, plan)).orElse(false);
  }

  private static boolean clocksChangeDuring(TimeScale scale, Plan plan) {
    ZonedDateTime first = scale.moment(0).orElseThrow();
    long end = plan.batches().stream().mapToLong(Batch::end).max().orElse(0);
    return Optional.ofNullable(first.getZone().getRules().nextTransition(first.toInstant()))
        .filter(change -> !change.getInstant().isAfter(first.plus(scale.duration(end)).toInstant()))
        .isPresent();
  }

  /** A duration, for people. */
  public String amount(long ticks) {
    return scale.spellsDurations() ? Durations.format(scale.duration(ticks)) : number(ticks);
  }

  public String amount(Duration duration) {
    return scale.spellsDurations()
        ? Durations.format(duration)
        : scale.number(duration).toPlainString();
  }

  /** A sum or a mean of durations, for people. */
  String roughAmount(BigDecimal ticks) {
    if (!scale.spellsDurations()) {
      BigDecimal units = scale.number(ticks);
      BigDecimal rounded =
          units.compareTo(BigDecimal.valueOf(1000)) < 0
              ? units.round(new MathContext(4))
              : units.setScale(0, RoundingMode.HALF_EVEN);
      return rounded.stripTrailingZeros().toPlainString();
    }
    BigDecimal seconds = ticks.multiply(Durations.seconds(scale.tick()));
    if (seconds.toBigInteger().bitLength() >= Long.SIZE - 1) {
      return scale.number(ticks).toPlainString();
    }
    int decimals = seconds.compareTo(BigDecimal.valueOf(60)) < 0 ? 3 : 0;
    Duration rounded = Durations.ofSeconds(seconds.setScale(decimals, RoundingMode.HALF_EVEN));
    return Durations.format(rounded);
  }

  /** A point in time, for people. */
  public String time(long ticks) {
    return scale
        .moment(ticks)
        .map(at -> at.toLocalDate() + " " + at.toLocalTime() + (offsets ? at.getOffset() : ""))
        .orElseGet(() -> amount(ticks));
  }

  /** A point in time for programs: ISO 8601 if the file has timestamps. */
  Optional<String> timestamp(long ticks) {
    return scale
        .moment(ticks)
        .map(
            offsets
                ? DateTimeFormatter.ISO_OFFSET_DATE_TIME::format
                : DateTimeFormatter.ISO_LOCAL_DATE_TIME::format);
  }

  /** A plain number of the file's unit. */
  String number(long ticks) {
    return scale.number(ticks).toPlainString();
  }

  /** What plain numbers count, if anything says so. */
  Optional<String> unit() {
    return UNITS.stream()
        .filter(
            name -> scale.isRealTime() && Durations.unit(name).equals(Optional.of(scale.unit())))
        .findFirst();
  }

  static String id(Job job) {
    return Printable.shortened(job.id(), LONGEST_ID);
  }

  /** Such as {@code a, b and 3 more}. */
  static String ids(List<Job> jobs, int most) {
    String listed =
        jobs.stream().limit(most).map(TimeFormatter::id).collect(Collectors.joining(", "));
    return jobs.size() > most ? "%s and %,d more".formatted(listed, jobs.size() - most) : listed;
  }

  /** Such as {@code 1 job} or {@code 1,200 batches}. */
  public static String count(long number, String noun) {
    return "%,d %s%s".formatted(number, noun, number == 1 ? "" : noun.endsWith("h") ? "es" : "s");
  }
}
