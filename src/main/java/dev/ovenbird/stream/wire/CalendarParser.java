package dev.ovenbird.stream.wire;

import dev.ovenbird.events.DowntimeDefinition;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.ShiftDefinition;
import dev.ovenbird.events.Weekday;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.model.Downtime;
import dev.ovenbird.model.Shift;
import dev.ovenbird.model.Shifts;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks a definition's zone, downtime and shifts, and sorts them by machine. */
final class CalendarParser {

  /**
   * Of downtime, and again of shifts. An entry counts once for each machine and day that it has.
   */
  private static final int MAX_ENTRIES = 10_000;

  private static final DateTimeFormatter TIME_OF_DAY =
      DateTimeFormatter.ofPattern("H:mm[:ss]", Locale.ROOT).withResolverStyle(ResolverStyle.STRICT);

  private final Set<String> machineIds;
  private final ZoneId zone;
  private final Map<String, List<Downtime>> downtime = new HashMap<>();
  private final Map<String, List<Shift>> shifts = new HashMap<>();

  CalendarParser(LineDefinition event, Set<String> machineIds) {
    this.machineIds = machineIds;
    zone = zoneNamed(event.getZone());
    Fields.count(
        "downtime",
        event.getDowntime().stream()
            .mapToLong(each -> machines("downtime", each.getMachineId()).size())
            .sum(),
        MAX_ENTRIES);
    Fields.count(
        "shifts",
        event.getShifts().stream()
            .mapToLong(
                each ->
                    (long) machines("shifts", each.getMachineId()).size() * each.getDays().size())
            .sum(),
        MAX_ENTRIES);
    event.getDowntime().forEach(this::addDowntime);
    event.getShifts().forEach(this::addShift);
  }

  ZoneId zone() {
    return zone;
  }

  List<Downtime> downtimeOf(String machineId) {
    return downtime.getOrDefault(machineId, List.of());
  }

  Optional<Shifts> shiftsOf(String machineId) {
    return LineSpec.shiftsInEpochMillis(shifts.getOrDefault(machineId, List.of()), zone);
  }

  private static ZoneId zoneNamed(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new InvalidEventException(
          "zone", "it names no time zone. Use a name such as Europe/Berlin.");
    }
  }

  private Set<String> machines(String table, @Nullable String machineId) {
    if (machineId == null || machineId.isEmpty()) {
      return machineIds;
    }
    String field = table + ".machineId";
    if (!machineIds.contains(Fields.id(field, machineId, Fields.MAX_MACHINE_ID_BYTES))) {
      throw new InvalidEventException(field, "the line has no machine " + machineId + ".");
    }
    return Set.of(machineId);
  }

  private void addDowntime(DowntimeDefinition entry) {
    // A machine that is not ready yet has been down since time 0.
    long start =
        entry.getStart().equals(Instant.EPOCH)
            ? 0
            : Fields.time("downtime.start", entry.getStart());
    long end = Fields.time("downtime.end", entry.getEnd());
    if (end < start) {
      throw new InvalidEventException(
          "downtime.end",
          "%s is before its start, %s.".formatted(entry.getEnd(), entry.getStart()));
    }
    for (String machineId : machines("downtime", entry.getMachineId())) {
      downtime
          .computeIfAbsent(machineId, unused -> new ArrayList<>())
          .add(new Downtime(start, end));
    }
  }

  private void addShift(ShiftDefinition entry) {
    if (entry.getDays().isEmpty() || entry.getDays().contains(Weekday.UNKNOWN)) {
      throw new InvalidEventException(
          "shifts.days", "it must have one or more of MONDAY to SUNDAY.");
    }
    LocalTime from = timeOfDay("shifts.from", entry.getFrom());
    LocalTime to =
        entry.getTo().equals("24:00") ? LocalTime.MIDNIGHT : timeOfDay("shifts.to", entry.getTo());
    for (String machineId : machines("shifts", entry.getMachineId())) {
      for (Weekday day : entry.getDays()) {
        shifts
            .computeIfAbsent(machineId, unused -> new ArrayList<>())
            .add(new Shift(DayOfWeek.valueOf(day.name()), from, to));
      }
    }
  }

  private static LocalTime timeOfDay(String field, String text) {
    try {
      return LocalTime.parse(text, TIME_OF_DAY);
    } catch (DateTimeException e) {
      throw new InvalidEventException(field, "it must be a time of day, such as 06:00 or 22:30.");
    }
  }
}
