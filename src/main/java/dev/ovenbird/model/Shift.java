package dev.ovenbird.model;

import java.time.DayOfWeek;
import java.time.LocalTime;

/**
 * Hours of one weekday in which a batch may be loaded, by the clock on the wall.
 *
 * @param day on which the shift begins
 * @param to the first moment after the shift. Unless it is later than {@code from}, it lies on the
 *     next day: 22:00 to 06:00 crosses midnight, and 00:00 to 00:00 is the whole day.
 */
public record Shift(DayOfWeek day, LocalTime from, LocalTime to) {

  public boolean endsNextDay() {
    return !to.isAfter(from);
  }
}
