package dev.ovenbird.files.report;

import dev.ovenbird.files.time.TimeScale;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Plan;
import dev.ovenbird.text.Durations;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Words ticks in a file's own terms: its numbers, its durations or its timestamps. */
public final class TimeFormatter {

  private static final DateTimeFormatter DAY_IN_WORDS =
      DateTimeFormatter.ofPattern("EEEE d MMMM", Locale.ENGLISH);
  private static final long SECONDS_PER_HOUR = Duration.ofHours(1).toSeconds();

  private final TimeScale scale;
  private final boolean offsets;
  private final boolean countsInHours;

  public TimeFormatter(TimeScale scale) {
    this(scale, new Plan(List.of()));
  }

  TimeFormatter(TimeScale scale, Plan plan) {
    this.scale = scale;
    // Across a change of the clocks, local times alone would mislead.
    this.offsets =
        scale.calendar().map(on -> on.offsets() || clocksChangeDuring(scale, plan)).orElse(false);
    long longest = plan.batches().stream().mapToLong(it -> it.end() - it.start()).max().orElse(0);
    this.countsInHours = scale.isRealTime() && scale.duration(longest).toHours() > 0;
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
    if (seconds.longValue() >= SECONDS_PER_HOUR) {
      return Durations.format(Duration.ofMinutes(Math.round(seconds.doubleValue() / 60)));
    }
    int decimals = seconds.compareTo(BigDecimal.valueOf(60)) < 0 ? 3 : 0;
    Duration rounded = Durations.ofSeconds(seconds.setScale(decimals, RoundingMode.HALF_EVEN));
    return Durations.format(rounded);
  }

  /** Whether the unit is known, and some batch lasts an hour or more. */
  boolean countsInHours() {
    return countsInHours;
  }

  /** A sum of durations, in hours however many days they make. */
  String hours(BigDecimal ticks) {
    double seconds = ticks.multiply(Durations.seconds(scale.tick())).doubleValue();
    return "%,.1fh".formatted(seconds / (double) SECONDS_PER_HOUR).replace(".0h", "h");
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
    return scale.isRealTime() ? Optional.of(Durations.unitName(scale.unit())) : Optional.empty();
  }

  /** A duration in a sentence, such as {@code 1 hour 30 minutes}. */
  String spoken(long ticks) {
    return scale.isRealTime() ? Durations.inWords(scale.duration(ticks), true) : number(ticks);
  }

  /** As {@link #spoken}, without days: machines' time is counted in hours. */
  String spokenInHours(long ticks) {
    return scale.isRealTime() ? Durations.inWords(scale.duration(ticks), false) : number(ticks);
  }

  /** A point in time in a sentence, such as {@code Tuesday 3 March 06:00}. */
  String spokenTime(long ticks) {
    return scale
        .moment(ticks)
        .map(
            at ->
                DAY_IN_WORDS.format(at) + " " + at.toLocalTime() + (offsets ? at.getOffset() : ""))
        .orElseGet(() -> amount(ticks));
  }

  /** To whole minutes, if this plan is too long for seconds to matter to a reader. */
  long roundedDown(long ticks) {
    Duration minute = Duration.ofMinutes(1);
    boolean wholeTicks = minute.toNanos() % scale.tick().toNanos() == 0;
    return countsInHours && wholeTicks ? ticks - Math.floorMod(ticks, scale.ticks(minute)) : ticks;
  }

  long roundedUp(long ticks) {
    return -roundedDown(-ticks);
  }

  /** The unit in which a sheet's reader would want durations. Empty if the file gives none. */
  Optional<Duration> readableUnit() {
    if (!scale.spellsDurations()) {
      return scale.isRealTime() ? Optional.of(scale.unit()) : Optional.empty();
    }
    return Optional.of(countsInHours ? Duration.ofHours(1) : Duration.ofMinutes(1));
  }
}
