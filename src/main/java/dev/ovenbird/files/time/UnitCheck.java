package dev.ovenbird.files.time;

import dev.ovenbird.files.table.Cell;
import dev.ovenbird.files.table.Notices;
import dev.ovenbird.text.Durations;
import dev.ovenbird.text.Wording;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Lets no plain number be misread in silence. A file of nothing but plain numbers needs no unit,
 * since the plan comes back in the same numbers. Beside a timestamp or a unit, their unit matters.
 */
final class UnitCheck {

  private static final String GIVE_A_UNIT =
      "Say what plain numbers count with --unit h, min or s, or in the heading, as in \"%s (h)\".";

  /** A plant whose times lie closer together than this may well work in seconds. */
  private static final Duration BRIEF = Duration.ofMinutes(10);

  /** If every job has this long from release to due date, jobs do not take mere seconds. */
  private static final Duration AMPLE = Duration.ofHours(1);

  // The ranges in which a plain number looks like a date of our time.
  private static final double FIRST_SERIAL_DAY = 40_000;
  private static final double LAST_SERIAL_DAY = 55_000;
  private static final double FIRST_UNIX_SECOND = 1e9;
  private static final double LAST_UNIX_SECOND = 4e9;
  private static final int FIRST_YEAR = 1990;
  private static final int LAST_YEAR = 2100;

  private final PlantTimes times;
  private final Notices notices;

  UnitCheck(PlantTimes times, Notices notices) {
    this.times = times;
    this.notices = notices;
  }

  void run() {
    boolean datesAsNumbers = warnOfDatesAsNumbers();
    List<Cell> unitless =
        times.all().stream()
            .filter(column -> !(datesAsNumbers && times.moments().contains(column)))
            .flatMap(column -> column.units().firstWithoutUnit().stream())
            .toList();
    if (unitless.isEmpty()) {
      return;
    }
    Cell first = unitless.get(0);
    String columns = Wording.list(unitless.stream().map(Cell::column).toList());
    String advice = GIVE_A_UNIT.formatted(first.column());
    if (times.unitIsGiven()) {
      notices.note(
          "%s and the other plain numbers in %s were read as %s, the unit of processing."
                  .formatted(first.describe(), columns, Durations.unitName(times.unit()))
              + " --unit names another.");
    } else if (times.all().stream().anyMatch(column -> column.units().anyWithUnit())) {
      Optional<Cell> impossible = notMeantAsSeconds();
      if (impossible.isPresent()) {
        throw impossible
            .get()
            .refuse(
                "has no unit, and is too short as seconds beside the other times.\n"
                    + GIVE_A_UNIT.formatted(impossible.get().column()));
      }
      notices.warn(readAsSeconds(first, columns) + advice);
    } else if (times.options().origin() != null) {
      notices.note(readAsSeconds(first, columns) + advice);
    }
  }

  private static String readAsSeconds(Cell first, String columns) {
    return "%s and the other plain numbers in %s were read as seconds. "
        .formatted(first.describe(), columns);
  }

  /** A value that shows that the plain numbers are no seconds, if there is one. */
  private Optional<Cell> notMeantAsSeconds() {
    Optional<UnitEvidence> lengths =
        times.durations().stream()
            .map(TimeColumn::units)
            .filter(units -> units.firstWithoutUnit().isPresent())
            .findFirst();
    if (lengths.isPresent() && lengths.get().mostWithoutUnitAreUnderAMinute() && paceIsSlow()) {
      return lengths.get().firstWithoutUnit();
    }
    // Such as due dates of 4 and 24 for jobs of 2h and 8h.
    Duration shortestJob = times.processing().min().orElse(Duration.ZERO);
    boolean allDueTooSoon =
        times.due().max().filter(due -> due.compareTo(shortestJob) < 0).isPresent();
    return allDueTooSoon && times.processing().units().firstWithoutUnit().isEmpty()
        ? times.due().units().firstWithoutUnit()
        : Optional.empty();
  }

  /** Whether the times whose unit is known speak of hours rather than seconds. */
  private boolean paceIsSlow() {
    Optional<Duration> tightest = tightestDueDate();
    if (tightest.filter(window -> window.compareTo(AMPLE) >= 0).isPresent()) {
      return true;
    }
    boolean wholeMinutes = times.all().stream().noneMatch(each -> each.units().finerThanMinutes());
    return wholeMinutes && tightest.filter(window -> window.compareTo(BRIEF) < 0).isEmpty();
  }

  /** The least time from a job's release to its later due date, if both have their unit. */
  private Optional<Duration> tightestDueDate() {
    TimeColumn release = times.release();
    TimeColumn due = times.due();
    Duration tightest = null;
    if (release.units().anyWithUnit() && due.units().anyWithUnit()) {
      for (int job = 0; job < times.processing().count(); job++) {
        Duration window = due.get(job).minus(release.get(job));
        if (release.has(job) && due.has(job) && window.compareTo(Duration.ZERO) > 0) {
          tightest = tightest == null || window.compareTo(tightest) < 0 ? window : tightest;
        }
      }
    }
    return Optional.ofNullable(tightest);
  }

  /** These dates are valid plain numbers too, so they cannot be refused. */
  private boolean warnOfDatesAsNumbers() {
    List<TimeColumn> moments = times.moments();
    Optional<Cell> sample = moments.stream().flatMap(c -> c.firstDuration().stream()).findFirst();
    if (sample.isEmpty()
        || times.options().origin() != null
        || moments.stream().anyMatch(column -> column.firstTimestamp().isPresent())) {
      return false;
    }
    Optional<String> remedy = Optional.empty();
    double least = inUnits(moments.stream().flatMap(c -> c.min().stream())).min().orElseThrow();
    double most = inUnits(moments.stream().flatMap(c -> c.max().stream())).max().orElseThrow();
    if (least >= FIRST_SERIAL_DAY && most < LAST_SERIAL_DAY) {
      remedy = Optional.of("If it is a spreadsheet's date, add --serial-dates.");
    } else if (least >= FIRST_UNIX_SECOND && most < LAST_UNIX_SECOND) {
      remedy = Optional.of("If it counts from 1970, add --origin 1970-01-01T00:00Z.");
    } else if (least >= 1000 * FIRST_UNIX_SECOND && most < 1000 * LAST_UNIX_SECOND) {
      remedy = Optional.of("If it counts from 1970, add --unit ms --origin 1970-01-01T00:00Z.");
    }
    for (TimeColumn column : moments) {
      Optional<String> order = column.firstDuration().flatMap(cell -> orderOfDigits(cell.text()));
      if (order.isPresent() && remedy.isEmpty()) {
        sample = column.firstDuration();
        remedy = Optional.of("If it is a date, add --date-order " + order.get() + ".");
      }
    }
    if (remedy.isPresent()) {
      notices.warn(
          sample.orElseThrow().describe() + " was read as a plain number. " + remedy.get());
    }
    return remedy.isPresent();
  }

  private DoubleStream inUnits(Stream<Duration> values) {
    double unit = Durations.seconds(times.unit()).doubleValue();
    return values.mapToDouble(value -> Durations.seconds(value).doubleValue() / unit);
  }

  /** The {@code --date-order} under which the text is a date such as 20260302, if there is one. */
  static Optional<String> orderOfDigits(String text) {
    if (!text.matches("\\d{8}(\\d{4}(\\d\\d)?)?")) {
      return Optional.empty();
    }
    int[] pairs = new int[4];
    Arrays.setAll(pairs, i -> Integer.parseInt(text.substring(2 * i, 2 * i + 2)));
    if (isDate(100 * pairs[0] + pairs[1], pairs[2], pairs[3])) {
      return Optional.of("ymd");
    }
    int year = 100 * pairs[2] + pairs[3];
    boolean dayFirst = isDate(year, pairs[1], pairs[0]);
    boolean monthFirst = isDate(year, pairs[0], pairs[1]);
    return dayFirst || monthFirst
        ? Optional.of(dayFirst && monthFirst ? "dmy or mdy" : dayFirst ? "dmy" : "mdy")
        : Optional.empty();
  }

  private static boolean isDate(int year, int month, int day) {
    try {
      int valid = LocalDate.of(year, month, day).getYear();
      return valid >= FIRST_YEAR && valid <= LAST_YEAR;
    } catch (DateTimeException impossible) {
      return false;
    }
  }
}
