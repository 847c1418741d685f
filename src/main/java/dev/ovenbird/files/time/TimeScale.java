package dev.ovenbird.files.time;

import dev.ovenbird.text.Durations;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a file's own numbers and timestamps relate to the model's whole ticks. */
public final class TimeScale {

  private static final int DECIMALS = 12;
  private static final long SECONDS_THAT_FIT_AS_NANOS = 9_000_000_000L;

  /**
   * Ties tick 0 to a moment.
   *
   * @param offsets whether the user spoke of offsets or zones, and so expects to see them
   */
  public record Calendar(Instant origin, ZoneId zone, boolean offsets) {}

  private final Duration unit;
  private final Duration tick;
  private final @Nullable Calendar calendar;
  private final boolean unitKnown;
  private final boolean spelledUnits;

  TimeScale(
      Duration unit,
      Duration tick,
      @Nullable Calendar calendar,
      boolean unitKnown,
      boolean spelledUnits) {
    this.unit = unit;
    this.tick = tick;
    this.calendar = calendar;
    this.unitKnown = unitKnown;
    this.spelledUnits = spelledUnits;
  }

  /** What a plain number counts. */
  public Duration unit() {
    return unit;
  }

  /** The real length of one tick. */
  public Duration tick() {
    return tick;
  }

  /** Present if the file's times are timestamps. */
  public Optional<Calendar> calendar() {
    return Optional.ofNullable(calendar);
  }

  /** The moment of tick 0, if the file's times are timestamps. */
  public Optional<Instant> origin() {
    return calendar().map(Calendar::origin);
  }

  /** Whether the file or the user said how long a tick really is; if not, seconds are a guess. */
  public boolean isRealTime() {
    return unitKnown || spelledUnits || calendar != null;
  }

  /** Whether a reader would rather see 1h30m than 5400. */
  public boolean spellsDurations() {
    return spelledUnits || calendar != null;
  }

  /** A duration in ticks, rounded up. */
  public long ticks(Duration duration) {
    if (Math.abs(duration.toSeconds()) < SECONDS_THAT_FIT_AS_NANOS) {
      return -Math.floorDiv(-duration.toNanos(), tick.toNanos());
    }
    return Durations.seconds(duration)
        .divide(Durations.seconds(tick), 0, RoundingMode.CEILING)
        .longValueExact();
  }

  public Duration duration(long ticks) {
    return tick.multipliedBy(ticks);
  }

  /** Ticks in milliseconds, rounded up. */
  public long millis(long ticks) {
    return duration(ticks).plusNanos(999_999).toMillis();
  }

  /** Ticks as a plain number of the file's unit. */
  public BigDecimal number(long ticks) {
    return tick.equals(unit) ? BigDecimal.valueOf(ticks) : number(BigDecimal.valueOf(ticks));
  }

  /** Ticks as a plain number of the file's unit, with no needless zeros. */
  public BigDecimal number(BigDecimal ticks) {
    return inUnits(ticks.multiply(Durations.seconds(tick)));
  }

  /** A duration as a plain number of the file's unit, even if it is no whole number of ticks. */
  public BigDecimal number(Duration duration) {
    return inUnits(Durations.seconds(duration));
  }

  private BigDecimal inUnits(BigDecimal seconds) {
    BigDecimal units =
        seconds
            .divide(Durations.seconds(unit), DECIMALS, RoundingMode.HALF_EVEN)
            .stripTrailingZeros();
    return units.scale() < 0 ? units.setScale(0) : units;
  }

  /** A time on the file's calendar, if it has one. */
  public Optional<ZonedDateTime> moment(long ticks) {
    return calendar().map(on -> on.origin().plus(duration(ticks)).atZone(on.zone()));
  }
}
