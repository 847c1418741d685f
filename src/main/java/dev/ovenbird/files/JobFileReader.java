package dev.ovenbird.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ovenbird.model.Job;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Durations;
import dev.ovenbird.text.Printable;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One pass over a sheet's rows, which checks each and makes a job of it. */
final class JobFileReader {

  private static final int MAX_ID_BYTES = 256;
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "total:", "grand total", "sum", "summe", "gesamt");

  private final String name;
  private final Header header;
  private final ReadOptions options;
  private final int machines;
  private final Numbers numbers;
  private final TimeCells cells;
  private final Map<Column, Duration> units = new EnumMap<>(Column.class);
  private final List<String> warnings = new ArrayList<>();

  private final List<String> ids = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();
  private final BitSet filled = new BitSet();
  private final int[] rows;
  private final int[] minMachines;
  private final Times times;
  private @Nullable Cell firstBlankId;

  private JobFileReader(
      String name,
      Header header,
      int capacity,
      ReadOptions options,
      int machines,
      Numbers numbers,
      Timestamps timestamps) {
    this.name = name;
    this.header = header;
    this.options = options;
    this.machines = machines;
    this.numbers = numbers;
    this.cells = new TimeCells(numbers, timestamps, options.serialDates());
    this.rows = new int[capacity];
    this.minMachines = new int[capacity];
    this.times = new Times(name, capacity, options, timestamps, warnings);
    units.putAll(header.units());
  }

  static JobFile read(FileText file, ReadOptions options, int machines) {
    Sheet sheet = Sheet.of(file.name(), file.text());
    int capacity = capacity(file.name(), sheet);
    Numbers numbers = new Numbers(options.decimalMark(), sheet.separator());
    Timestamps timestamps = new Timestamps(options.zoneOrLocal(), options.dateOrder());
    while (true) {
      JobFileReader pass =
          new JobFileReader(
              file.name(), sheet.header(), capacity, options, machines, numbers, timestamps);
      pass.warnings.addAll(file.warnings());
      sheet.forEachRow(pass::read);
      boolean numbersSettled = numbers.needsAnotherPass();
      boolean datesSettled = timestamps.needsAnotherPass();
      if (!numbersSettled && !datesSettled) {
        return pass.finish();
      }
    }
  }

  /** Room for every row. Too many are refused before any takes up memory. */
  private static int capacity(String name, Sheet sheet) {
    int lines = sheet.lines();
    if (lines <= JobFile.MAX_ROWS) {
      return lines;
    }
    int[] count = {0};
    sheet.forEachRow(
        row -> {
          if (++count[0] > JobFile.MAX_ROWS) {
            throw new BadInputException(
                "%s has more than the limit of %,d rows. Split it."
                    .formatted(name, JobFile.MAX_ROWS));
          }
        });
    return count[0];
  }

  private void read(Sheet.Row row) {
    int job = ids.size();
    if (job == 0 && readUnits(row)) {
      return;
    }
    if (isTotal(row)) {
      warnings.add("%s row %d is a row of totals, and was skipped.".formatted(name, row.number()));
      return;
    }
    Cell processing = row.get(Column.PROCESSING);
    if (processing.isBlank()) {
      throw new BadInputException(
          "%s row %d has no processing time. Fill it in, or remove the row."
              .formatted(name, row.number()));
    }
    for (int i = filled.nextClearBit(0); i < row.cells().size(); i = filled.nextClearBit(i + 1)) {
      filled.set(i, !row.cells().get(i).isEmpty());
    }
    rows[job] = (int) row.number();
    ids.add(id(row.get(Column.ID)));
    cells.read(processing, unit(Column.PROCESSING), times.processing(), job);
    cells.read(row.get(Column.RELEASE), unit(Column.RELEASE), times.release(), job);
    cells.read(row.get(Column.DELIVERY), unit(Column.DELIVERY), times.delivery(), job);
    cells.read(row.get(Column.DUE), unit(Column.DUE), times.due(), job);
    minMachines[job] = minMachine(row.get(Column.MIN_MACHINE));
  }

  /** Takes in a row of units or of dashes below the header, if this is one. */
  private boolean readUnits(Sheet.Row row) {
    Map<Column, Duration> named = new EnumMap<>(Column.class);
    for (Column column : header.positions().keySet()) {
      String text = String.join("", Header.words(row.get(column).text()));
      Optional<Duration> unit = Durations.unit(text);
      if (column.holdsTime() && unit.isPresent()) {
        named.put(column, unit.get());
      } else if (column == Column.PROCESSING ? !text.isEmpty() : text.matches(".*\\d.*")) {
        return false;
      }
    }
    if (named.isEmpty() && !Header.words(String.join("", row.cells())).isEmpty()) {
      return false;
    }
    units.putAll(named);
    return true;
  }

  /** Whether the row is labelled as a total, and has the sum of the processing times or none. */
  private boolean isTotal(Sheet.Row row) {
    String label = row.cells().get(0).isEmpty() ? row.get(Column.ID).text() : row.cells().get(0);
    if (ids.size() < 2 || !TOTALS.contains(label.toLowerCase(Locale.ROOT))) {
      return false;
    }
    Cell cell = row.get(Column.PROCESSING);
    if (cell.isBlank() || cell.text().equals(label)) {
      return true;
    }
    TimeColumn total = new TimeColumn(1);
    cells.read(cell, unit(Column.PROCESSING), total, 0);
    double sum =
        times
            .processing()
            .values()
            .mapToDouble(each -> Durations.seconds(each).doubleValue())
            .sum();
    return Math.abs(Durations.seconds(total.get(0)).doubleValue() - sum) <= sum * 1e-4;
  }

  private Duration unit(Column column) {
    Duration named = units.get(column);
    return named != null ? named : fileUnit();
  }

  /** The flag, else the unit that the header gives the processing times, else seconds. */
  private Duration fileUnit() {
    return Objects.requireNonNullElse(
        options.unit(), units.getOrDefault(Column.PROCESSING, Duration.ofSeconds(1)));
  }

  private String id(Cell cell) {
    if (cell.isBlank()) {
      firstBlankId = firstBlankId == null ? cell : firstBlankId;
      return String.valueOf(ids.size() + 1);
    }
    String id = Normalizer.normalize(cell.text(), Normalizer.Form.NFC);
    if (id.length() > MAX_ID_BYTES / 3 && id.getBytes(UTF_8).length > MAX_ID_BYTES) {
      throw cell.refuse(
          "is longer than the limit of %d bytes. Shorten it.".formatted(MAX_ID_BYTES));
    }
    if (!taken.add(id)) {
      throw cell.refuse(
          "is a duplicate of the id in row %d. Give each job its own."
              .formatted(rows[ids.indexOf(id)]));
    }
    return id;
  }

  private int minMachine(Cell cell) {
    long machine = cell.isBlank() ? 1 : Numbers.digits(cell.text());
    if (machine < 0) {
      machine =
          numbers
              .read(cell.withText(Normalizer.normalize(cell.text(), Normalizer.Form.NFKC)))
              .filter(number -> number.signum() > 0 && number.stripTrailingZeros().scale() <= 0)
              .map(number -> number.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue())
              .orElse(0L);
    }
    if (machine < 1 || machine > Integer.MAX_VALUE) {
      throw cell.refuse("is not a machine's number. Machines count 1, 2, 3 and so on.");
    }
    if (machine > machines) {
      throw new BadInputException(
          "%s row %d: job %s needs machine %d, but there %s %d. Raise --machines or correct min_machine."
              .formatted(
                  name,
                  cell.row(),
                  Printable.quoted(ids.get(ids.size() - 1)),
                  machine,
                  machines == 1 ? "is only" : "are only",
                  machines));
    }
    return (int) machine;
  }

  private JobFile finish() {
    if (firstBlankId != null && !taken.isEmpty()) {
      throw new BadInputException(
          "%s row %d has no id, though other rows do. Fill it in, or remove the row."
              .formatted(name, firstBlankId.row()));
    }
    taken.clear();
    List<String> unused = header.unused(filled);
    if (!unused.isEmpty()) {
      warnings.add(
          "%s: not used, so the plan does not honour %s: %s. The columns read are id, release, processing, delivery, min_machine and due."
              .formatted(
                  name,
                  unused.size() == 1 ? "this column" : "these columns",
                  Printable.shortened(String.join(", ", unused), 400)));
    }
    Cell rounded = cells.firstRounded();
    if (rounded != null) {
      warnings.add(rounded.describe() + " and the like were rounded to a nanosecond.");
    }
    boolean unitKnown = options.unit() != null || !units.isEmpty();
    TimeScale scale = times.settle(fileUnit(), unitKnown, cells.sawSpelledUnits());
    List<Job> jobs = new ArrayList<>(ids.size());
    for (int job = 0; job < ids.size(); job++) {
      jobs.add(
          new Job(
              ids.get(job),
              scale.ticks(times.release().get(job)),
              scale.ticks(times.processing().get(job)),
              scale.ticks(times.delivery().get(job)),
              minMachines[job],
              times.due().has(job)
                  ? OptionalLong.of(scale.ticks(times.due().get(job)))
                  : OptionalLong.empty()));
    }
    return new JobFile(name, jobs, scale, warnings);
  }
}
