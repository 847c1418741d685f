package dev.ovenbird.files.table;

import dev.ovenbird.text.Printable;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook. A cell that is merged down several rows counts for each of them. */
final class SheetGrid implements Grid {

  private static final int MAX_SHEET_ROWS = 1 << 20;

  /** A merged cell's value, and the number of the last row that it covers. */
  private record Merged(SheetCells.Value value, int lastRow) {}

  private final String name;
  private final Sheet sheet;
  private final WorkbookArchive archive;
  private final LocalDate dayZero;
  private final SheetCells cells;
  private @Nullable List<GridRow> head;
  private @Nullable List<CellRangeAddress> mergedRanges;

  SheetGrid(String file, Sheet sheet, WorkbookArchive archive, LocalDate dayZero) {
    this.name = file + " sheet " + Printable.quoted(sheet.getName());
    this.sheet = sheet;
    this.archive = archive;
    this.dayZero = dayZero;
    this.cells = new SheetCells(dayZero);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<GridRow> head() {
    if (head == null) {
      List<GridRow> rows = new ArrayList<>();
      scan(HEAD_ROWS, rows::add);
      head = rows;
    }
    return head;
  }

  @Override
  public void forEachRow(Consumer<GridRow> visitor) {
    scan(Integer.MAX_VALUE, visitor);
  }

  @Override
  public int rowsAtMost() {
    return MAX_SHEET_ROWS;
  }

  @Override
  public Optional<Character> separator() {
    return Optional.empty();
  }

  @Override
  public LocalDate dayZero() {
    return dayZero;
  }

  private void scan(int limit, Consumer<GridRow> visitor) {
    try (Stream<Row> stream = open()) {
      var reader = new RowReader(stream.iterator(), mergedRanges());
      for (int count = 0; count < limit; count++) {
        Optional<GridRow> row = orUnreadable(reader::next);
        if (row.isEmpty()) {
          return;
        }
        visitor.accept(row.get());
      }
    }
  }

  private Stream<Row> open() {
    try {
      return sheet.openStream();
    } catch (IOException | RuntimeException failure) {
      throw Workbook.unreadable(name, failure);
    }
  }

  /** In order of their first rows. */
  private List<CellRangeAddress> mergedRanges() {
    if (mergedRanges == null) {
      try {
        mergedRanges =
            archive.mergedRanges(sheet.getId()).stream()
                .sorted(Comparator.comparingInt(CellRangeAddress::getFirstRow))
                .toList();
      } catch (IOException | XMLStreamException | RuntimeException failure) {
        throw Workbook.unreadable(name, failure);
      }
    }
    return mergedRanges;
  }

  private <T> T orUnreadable(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (RuntimeException failure) {
      throw Workbook.unreadable(name, failure);
    }
  }

  /** One pass down the sheet. */
  private final class RowReader {
    private final Iterator<Row> rows;
    private final List<CellRangeAddress> ranges;
    private final Map<Integer, Merged> mergedByColumn = new HashMap<>();
    private int nextRange;
    private int number;

    RowReader(Iterator<Row> rows, List<CellRangeAddress> ranges) {
      this.rows = rows;
      this.ranges = ranges;
    }

    Optional<GridRow> next() {
      if (!rows.hasNext()) {
        return Optional.empty();
      }
      Row row = rows.next();
      // A file may leave its rows unnumbered, and the library then counts from 0.
      number = Math.max(number + 1, row.getRowNum());
      List<SheetCells.Value> values = new ArrayList<>();
      row.forEach(cell -> values.add(cells.valueOf(cell)));
      fillMerged(values);
      return Optional.of(
          new GridRow(
              number,
              values.stream().map(SheetCells.Value::text).toList(),
              values.stream().map(SheetCells.Value::type).toList(),
              row.isHidden()));
    }

    private void fillMerged(List<SheetCells.Value> values) {
      // Ranges count their rows from 0.
      for (;
          nextRange < ranges.size() && ranges.get(nextRange).getFirstRow() < number;
          nextRange++) {
        CellRangeAddress range = ranges.get(nextRange);
        int column = range.getFirstColumn();
        if (range.getFirstRow() + 1 == number && column < values.size()) {
          mergedByColumn.put(column, new Merged(values.get(column), range.getLastRow() + 1));
        }
      }
      mergedByColumn.values().removeIf(merged -> merged.lastRow() < number);
      if (values.stream().allMatch(value -> value.text().isEmpty())) {
        return;
      }
      mergedByColumn.forEach(
          (column, merged) -> {
            while (values.size() <= column) {
              values.add(SheetCells.BLANK);
            }
            values.set(column, merged.value());
          });
    }
  }
}
