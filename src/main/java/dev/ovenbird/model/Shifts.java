package dev.ovenbird.model;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;

/**
 * A machine's weekly shifts, and how ticks lie on the calendar.
 *
 * @param weekly at least one; they may overlap
 * @param zone whose clock changes the shifts follow
 * @param origin the moment of tick 0
 * @param tick the length of a tick, from a nanosecond to a day
 */
public record Shifts(List<Shift> weekly, ZoneId zone, Instant origin, Duration tick) {

  public Shifts {
    weekly =
        weekly.stream()
            .distinct()
            .sorted(
                Comparator.comparing(Shift::day)
                    .thenComparing(Shift::from)
                    .thenComparing(Shift::to))
            .toList();
    if (weekly.isEmpty()) {
      throw new IllegalArgumentException("a machine with shifts needs at least one");
    }
    if (tick.isNegative() || tick.isZero() || tick.compareTo(Duration.ofDays(1)) > 0) {
      throw new IllegalArgumentException(
          "with shifts a tick is " + tick + ", but must be from a nanosecond to a day");
    }
  }

  /**
   * Whether a set-up of this length can begin within a shift and end within one, in any ordinary
   * week: both before and after the clocks change.
   */
  public boolean allowSetup(long setup) {
    var rules = zone.getRules();
    var change = rules.nextTransition(origin);
    List<ZoneOffset> offsets =
        change == null
            ? List.of(rules.getOffset(origin))
            : List.of(change.getOffsetBefore(), change.getOffsetAfter());
    return offsets.stream()
        .allMatch(
            offset -> new ShiftHours(new Shifts(weekly, offset, origin, tick)).allowSetup(setup));
  }
}
