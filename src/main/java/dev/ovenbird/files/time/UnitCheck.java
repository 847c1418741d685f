package dev.ovenbird.files.time;

import dev.ovenbird.files.table.Cell;
import dev.ovenbird.files.table.Remarks;
import dev.ovenbird.text.Durations;
import dev.ovenbird.text.Wording;
import java.time.Duration;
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

  private final PlantTimes times;
  private final Remarks remarks;

  UnitCheck(PlantTimes times, Remarks remarks) {
    this.times = times;
    this.remarks = remarks;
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
      remarks.note(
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
      remarks.warn(readAsSeconds(first, columns) + advice);
    } else if (times.options().origin() != null) {
      remarks.note(readAsSeconds(first, columns) + advice);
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
    if (lengths.isPresent()
        && lengths.get().mostWithoutUnitAreUnderAMinute()
        && knownTimesAreHours()) {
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
  private boolean knownTimesAreHours() {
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
    double least = inUnits(moments.stream().flatMap(c -> c.min().stream())).min().orElseThrow();
    double most = inUnits(moments.stream().flatMap(c -> c.max().stream())).max().orElseThrow();
    Optional<String> remedy = NumbersLikeDates.remedyForRange(least, most);
    for (TimeColumn column : moments) {
      Optional<Cell> first = column.firstDuration();
      if (remedy.isEmpty() && first.isPresent()) {
        sample = first;
        remedy = NumbersLikeDates.remedyForDigits(first.get().text());
      }
    }
    if (remedy.isPresent()) {
      remarks.warn(
          sample.orElseThrow().describe() + " was read as a plain number. " + remedy.get());
    }
    return remedy.isPresent();
  }

  private DoubleStream inUnits(Stream<Duration> values) {
    double unit = Durations.seconds(times.unit()).doubleValue();
    return values.mapToDouble(value -> Durations.seconds(value).doubleValue() / unit);
  }
}
