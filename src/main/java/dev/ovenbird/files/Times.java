package dev.ovenbird.files;

import static java.util.Comparator.naturalOrder;

import dev.ovenbird.model.Job;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Durations;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the times of a file. Once they are read, it finds their origin and their tick. */
final class Times {

  private static final long NANOS = 1_000_000_000;
  private static final Duration LONGEST_ON_A_CALENDAR =
      ChronoUnit.MILLENNIA.getDuration().multipliedBy(10);

  private final String name;
  private final ReadOptions options;
  private final Timestamps timestamps;
  private final List<String> warnings;
  private final TimeColumn release;
  private final TimeColumn processing;
  private final TimeColumn delivery;
  private final TimeColumn due;

  Times(String name, int jobs, ReadOptions options, Timestamps timestamps, List<String> warnings) {
    this.name = name;
    this.options = options;
    this.timestamps = timestamps;
    this.warnings = warnings;
    release = new TimeColumn(jobs);
    processing = new TimeColumn(jobs);
    delivery = new TimeColumn(jobs);
    due = new TimeColumn(jobs);
  }

  TimeColumn release() {
    return release;
  }

  TimeColumn processing() {
    return processing;
  }

  TimeColumn delivery() {
    return delivery;
  }

  TimeColumn due() {
    return due;
  }

  /**
   * Has all times count from the origin, and returns the scale that makes whole ticks of them.
   *
   * @param unitKnown whether the user or the header named the unit
   * @param spelledUnits whether the file wrote durations with their units
   */
  TimeScale settle(Duration unit, boolean unitKnown, boolean spelledUnits) {
    Cell timestamp = either(release.firstTimestamp(), due.firstTimestamp());
    Cell plainTime = either(release.firstPlain(), due.firstPlain());
    if (timestamp == null && options.origin() == null) {
      warnOfDatesAsNumbers(plainTime, unit);
      return new TimeScale(unit, tick(unit), null, unitKnown, spelledUnits);
    }
    if (timestamp != null && plainTime != null && options.origin() == null) {
      throw plainTime.refuse(
          "is not a timestamp, but row %d, column %s has one. Use one kind, or give --origin."
              .formatted(timestamp.row(), timestamp.column()));
    }
    if (longest(all()).compareTo(LONGEST_ON_A_CALENDAR) > 0) {
      throw new BadInputException(
          name + " has timestamps and a value of over 10,000 years. Correct it, or check --unit.");
    }
    Instant origin = moveToOrigin();
    return new TimeScale(unit, tick(unit), calendar(origin), unitKnown, spelledUnits);
  }

  private Instant moveToOrigin() {
    Instant given = options.origin();
    if (given != null) {
      release.anchorPlainTimes(given);
      due.anchorPlainTimes(given);
    }
    Optional<Duration> earliest = release.values().min(naturalOrder());
    if (earliest.isEmpty() && given == null) {
      given = Instant.now().truncatedTo(ChronoUnit.SECONDS);
      warnings.add(
          name + " has due dates but no releases, so work starts now. --origin sets another time.");
    }
    // A blank release is as early as any: with plain numbers beside it, that is their origin.
    boolean blankAtOrigin = release.values().count() < processing.values().count();
    Instant origin = Instant.EPOCH.plus(earliest.orElse(Duration.ZERO));
    if (given != null && (earliest.isEmpty() || (blankAtOrigin && given.isBefore(origin)))) {
      origin = given;
    }
    release.countFrom(origin);
    due.countFrom(origin);
    return origin;
  }

  private TimeScale.Calendar calendar(Instant origin) {
    Set<ZoneOffset> offsets = timestamps.offsets();
    if (options.zone() != null) {
      return new TimeScale.Calendar(origin, options.zoneOrLocal(), true);
    }
    if (!offsets.isEmpty() && !timestamps.sawLocalTime()) {
      ZoneId zone = offsets.size() == 1 ? offsets.iterator().next() : ZoneOffset.UTC;
      return new TimeScale.Calendar(origin, zone, true);
    }
    ZoneId zone = options.zoneOrLocal();
    Duration span =
        longest(Stream.concat(release.values(), due.values())).plus(longest(processing.values()));
    ZoneOffsetTransition change = zone.getRules().nextTransition(origin);
    if (change != null && Duration.between(origin, change.getInstant()).compareTo(span) <= 0) {
      warnings.add(
          "%s: times were read as local to %s, where the clocks change on %s. --zone names another."
              .formatted(name, zone, change.getDateTimeBefore().toLocalDate()));
    }
    return new TimeScale.Calendar(origin, zone, !offsets.isEmpty());
  }

  /** Both kinds are valid plain numbers, so they cannot be refused. */
  private void warnOfDatesAsNumbers(@Nullable Cell sample, Duration unit) {
    if (sample == null) {
      return;
    }
    double perUnit = Durations.seconds(unit).doubleValue();
    Duration first =
        Stream.concat(release.values(), due.values()).min(naturalOrder()).orElseThrow();
    Duration last = longest(Stream.concat(release.values(), due.values()));
    double least = Durations.seconds(first).doubleValue() / perUnit;
    double most = Durations.seconds(last).doubleValue() / perUnit;
    if (least >= 40_000 && most < 55_000) {
      warnings.add(
          sample.describe()
              + " was read as a plain number. If it is a spreadsheet's date, add --serial-dates.");
    } else if ((least >= 1e9 && most < 4e9) || (least >= 1e12 && most < 4e12)) {
      warnings.add(
          sample.describe()
              + " was read as a plain number. If it counts from 1970, add %s--origin 1970-01-01T00:00Z."
                  .formatted(least >= 1e12 ? "--unit ms " : ""));
    }
  }

  /**
   * The unit itself if all values are whole, or else the coarsest tenth, hundredth... that fits.
   */
  private Duration tick(Duration unit) {
    long whole = unit.toNanos();
    long common = all().mapToLong(value -> remainder(value, whole)).reduce(whole, Times::gcd);
    long tick = whole;
    while (common % tick != 0 && tick % 10 == 0) {
      tick /= 10;
    }
    if (common % tick != 0) {
      // No decimal of an hour makes 100 seconds, but a decimal of a second does.
      tick = NANOS;
      while (common % tick != 0) {
        tick /= 10;
      }
    }
    long exact = tick;
    BigDecimal largest = Durations.seconds(longest(all().map(Duration::abs))).movePointRight(9);
    while (largest.compareTo(BigDecimal.valueOf(tick).multiply(BigDecimal.valueOf(Job.MAX_TIME)))
        > 0) {
      if (tick >= whole) {
        throw new BadInputException(
            "%s spans more than the limit of %,d units. Use a larger --unit."
                .formatted(name, Job.MAX_TIME));
      }
      tick = Math.min(tick * 10, whole);
    }
    if (tick != exact) {
      warnings.add(
          "%s has more digits than a plan can keep, so times were rounded up to the next %s."
              .formatted(name, Durations.format(Duration.ofNanos(tick))));
    }
    return Duration.ofNanos(tick);
  }

  private Stream<Duration> all() {
    return Stream.of(release, processing, delivery, due).flatMap(TimeColumn::values);
  }

  /** The nanoseconds left over, for a unit that is whole seconds or divides one. */
  private static long remainder(Duration value, long unit) {
    long seconds = unit < NANOS ? 0 : Math.floorMod(value.toSeconds(), unit / NANOS);
    return (seconds * NANOS + value.toNanosPart()) % unit;
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  private static Duration longest(Stream<Duration> values) {
    return values.max(naturalOrder()).orElse(Duration.ZERO);
  }

  private static @Nullable Cell either(@Nullable Cell first, @Nullable Cell second) {
    return first != null ? first : second;
  }
}
