package dev.ovenbird.files.table;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Rows of cells that have no meaning yet: CSV text split at one separator, or one sheet. */
public interface Grid {

  /** A table's header is sought in this many rows. */
  int HEAD_ROWS = 100;

  /** Day 0 of a spreadsheet's dates, unless its workbook counts from 1904. */
  LocalDate USUAL_DAY_ZERO = LocalDate.of(1899, 12, 30);

  /** What messages call it. */
  String name();

  /** The first {@link #HEAD_ROWS} rows, or as many of them as can be read. */
  List<GridRow> head();

  /** Visits every row. It can be called again. */
  void forEachRow(Consumer<GridRow> visitor);

  /** At least as many as there are rows, and far quicker to count. */
  int rowsAtMost();

  /** What separates the cells; empty for a sheet. */
  Optional<Character> separator();

  /** The date from which a spreadsheet's day numbers count. */
  LocalDate dayZero();
}
