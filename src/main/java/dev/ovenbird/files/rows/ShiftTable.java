package dev.ovenbird.files.rows;

import static dev.ovenbird.files.rows.Columns.DAYS;
import static dev.ovenbird.files.rows.Columns.MACHINE;
import static dev.ovenbird.files.rows.Columns.SHIFT_FROM;
import static dev.ovenbird.files.rows.Columns.SHIFT_TO;

import dev.ovenbird.files.table.Cell;
import dev.ovenbird.files.table.FileTable;
import dev.ovenbird.files.table.Remarks;
import dev.ovenbird.files.table.Row;
import dev.ovenbird.files.time.TimeOfDay;
import dev.ovenbird.files.time.TimeScale;
import dev.ovenbird.files.time.Weekdays;
import dev.ovenbird.model.Shift;
import dev.ovenbird.model.Shifts;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import dev.ovenbird.text.Wording;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The weekly hours in which machines may be loaded. */
public final class ShiftTable {

  private final String name;
  private final Map<String, Set<Shift>> byMachine = new HashMap<>();

  public ShiftTable(FileTable table, MachineIds machineIds, Remarks remarks) {
    this.name = table.name();
    table.forEachRow(
        row -> {
          if (!SumRows.skipsByLabel(row, MACHINE, remarks)) {
            List<Shift> shifts = shifts(row);
            for (String id : machineIds.namedOrAll(row.get(MACHINE))) {
              byMachine.computeIfAbsent(id, unused -> new HashSet<>()).addAll(shifts);
            }
          }
        });
    List<String> without =
        machineIds.all().stream().filter(id -> !byMachine.containsKey(id)).toList();
    if (!byMachine.isEmpty() && !without.isEmpty()) {
      remarks.note(
          "%s has no shifts for %s, which may therefore be loaded at any hour."
              .formatted(name, Printable.shortened(Wording.list(without), 200)));
    }
  }

  /** The times of day at which a shift begins or ends. */
  public List<LocalTime> times() {
    return byMachine.values().stream()
        .flatMap(Set::stream)
        .flatMap(shift -> Stream.of(shift.from(), shift.to()))
        .distinct()
        .toList();
  }

  /** A machine's shifts; empty if it has none, and so is always open. */
  public Optional<Shifts> of(String machineId, TimeScale scale, ZoneId zone) {
    Set<Shift> weekly = byMachine.get(machineId);
    if (weekly == null) {
      return Optional.empty();
    }
    Instant origin =
        scale
            .origin()
            .orElseThrow(
                () ->
                    new BadInputException(
                        name
                            + " needs a calendar. Write the jobs' times as timestamps, or say when"
                            + " they count from, as in --origin 2026-03-02T06:00."));
    return Optional.of(new Shifts(List.copyOf(weekly), zone, origin, scale.tick()));
  }

  private static List<Shift> shifts(Row row) {
    Cell text = row.require(DAYS, "days");
    Set<DayOfWeek> days =
        Weekdays.read(text.text())
            .orElseThrow(
                () -> text.refuse("names no days of the week. Write it like Mon-Fri or Sat|Sun."));
    Duration from = timeOfDay(row.require(SHIFT_FROM, "time in from"));
    Duration to = timeOfDay(row.require(SHIFT_TO, "time in to"));
    // A shift from 24:00 begins on the next day.
    return days.stream()
        .map(day -> new Shift(day.plus(from.toDays()), onTheClock(from), onTheClock(to)))
        .toList();
  }

  private static Duration timeOfDay(Cell cell) {
    return TimeOfDay.read(cell)
        .orElseThrow(() -> cell.refuse("is not a time of day. Write it like 06:00."));
  }

  private static LocalTime onTheClock(Duration sinceMidnight) {
    return LocalTime.MIDNIGHT.plus(sinceMidnight);
  }
}
