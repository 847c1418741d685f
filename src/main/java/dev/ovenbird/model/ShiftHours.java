package dev.ovenbird.model;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Weekly shifts as ticks. It works them out a week at a time and remembers them, since the calendar
 * is far too slow for a planner to ask. Not safe for several threads.
 */
final class ShiftHours {

  /** Ten years. More are worked out again when needed. */
  private static final int MAX_WEEKS_KEPT = 512;

  /** Shifts that miss every tick for over a year miss them for good. */
  private static final int MAX_WEEKS_SEARCHED = 60;

  /** Far within what {@link Instant} and {@link LocalDate} can hold. */
  private static final Duration MAX_REACH = Duration.ofDays(365L * 100_000_000);

  private final Shifts shifts;
  private final long weekTicks;
  private final Map<Long, long[]> weeks = new HashMap<>();

  // The week last asked for: a planner asks about nearby times again and again.
  private long weekInHand = Long.MIN_VALUE;
  private long[] edgesInHand = new long[0];

  ShiftHours(Shifts shifts) {
    this.shifts = shifts;
    weekTicks = firstTickFrom(shifts.origin().plus(Duration.ofDays(7)));
  }

  /** The first tick from the given one on that lies within a shift. */
  long nextOpen(long time) {
    long first = Math.floorDiv(time, weekTicks);
    for (long week = first; week <= first + MAX_WEEKS_SEARCHED; week++) {
      long[] edges = edges(week);
      int passed = edgesUpTo(edges, time);
      if (passed < edges.length) {
        return passed % 2 == 1 ? time : edges[passed];
      }
    }
    throw noTickInAnyShift();
  }

  /** The last tick up to the given one that lies within a shift. */
  long previousOpen(long time) {
    long first = Math.floorDiv(time, weekTicks);
    for (long week = first; week >= first - MAX_WEEKS_SEARCHED; week--) {
      long[] edges = edges(week);
      int passed = edgesUpTo(edges, time);
      if (passed > 0) {
        return passed % 2 == 1 ? time : edges[passed - 1] - 1;
      }
    }
    throw noTickInAnyShift();
  }

  /** The first tick from the given one on that lies in no shift, or else the limit. */
  long nextClosed(long time, long limit) {
    long at = time;
    while (at < limit) {
      long[] edges = edges(Math.floorDiv(at, weekTicks));
      int passed = edgesUpTo(edges, at);
      if (passed % 2 == 0) {
        return at;
      }
      at = edges[passed];
    }
    return limit;
  }

  /** Whether some tick of the first week lies within a shift, and so does the one so much later. */
  boolean allowSetup(long setup) {
    long[] edges = edges(0);
    for (int i = 0; i < edges.length; i += 2) {
      if (nextOpen(edges[i] + setup) < edges[i + 1] + setup) {
        return true;
      }
    }
    return false;
  }

  private static int edgesUpTo(long[] edges, long time) {
    int found = Arrays.binarySearch(edges, time);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** The ticks of a week at which shifts open and close in turn, strictly rising. */
  private long[] edges(long week) {
    if (week != weekInHand) {
      if (weeks.size() > MAX_WEEKS_KEPT) {
        weeks.clear();
      }
      edgesInHand = weeks.computeIfAbsent(week, this::workOut);
      weekInHand = week;
    }
    return edgesInHand;
  }

  private long[] workOut(long week) {
    long from = week * weekTicks;
    long to = from + weekTicks;
    List<long[]> open = new ArrayList<>();
    LocalDate last = dateOf(to).plusDays(1);
    for (LocalDate day = dateOf(from).minusDays(2); !day.isAfter(last); day = day.plusDays(1)) {
      for (Shift shift : shifts.weekly()) {
        if (shift.day() == day.getDayOfWeek()) {
          LocalDate endDay = shift.endsNextDay() ? day.plusDays(1) : day;
          long opens = Math.max(from, tickOf(day.atTime(shift.from())));
          long closes = Math.min(to, tickOf(endDay.atTime(shift.to())));
          if (opens < closes) {
            open.add(new long[] {opens, closes});
          }
        }
      }
    }
    open.sort(Comparator.comparingLong(stretch -> stretch[0]));
    long[] edges = new long[2 * open.size()];
    int count = 0;
    for (long[] stretch : open) {
      if (count > 0 && stretch[0] <= edges[count - 1]) {
        edges[count - 1] = Math.max(edges[count - 1], stretch[1]);
      } else {
        edges[count++] = stretch[0];
        edges[count++] = stretch[1];
      }
    }
    return Arrays.copyOf(edges, count);
  }

  private LocalDate dateOf(long time) {
    if (Math.abs(time) / weekTicks > MAX_REACH.toDays() / 7) {
      throw new IllegalArgumentException("time " + time + " is too far off to have shifts");
    }
    return LocalDate.ofInstant(
        shifts.origin().plus(shifts.tick().multipliedBy(time)), shifts.zone());
  }

  /** A shift opens or closes when the wall clock first reaches or jumps past its time. */
  private long tickOf(LocalDateTime wallClock) {
    ZoneOffsetTransition change = shifts.zone().getRules().getTransition(wallClock);
    return firstTickFrom(
        change != null && change.isGap()
            ? change.getInstant()
            : ZonedDateTime.of(wallClock, shifts.zone()).toInstant());
  }

  private long firstTickFrom(Instant moment) {
    Duration since = Duration.between(shifts.origin(), moment);
    long ticks = since.dividedBy(shifts.tick());
    return shifts.tick().multipliedBy(ticks).compareTo(since) < 0 ? ticks + 1 : ticks;
  }

  private IllegalArgumentException noTickInAnyShift() {
    return new IllegalArgumentException(
        "no whole tick of " + shifts.tick() + " begins within a shift. Use a finer unit of time.");
  }
}
