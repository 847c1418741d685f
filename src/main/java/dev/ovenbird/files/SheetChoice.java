package dev.ovenbird.files;

import dev.ovenbird.files.rows.Columns;
import dev.ovenbird.files.table.ColumnChoices;
import dev.ovenbird.files.table.HeaderFinder;
import dev.ovenbird.files.table.Layout;
import dev.ovenbird.files.table.TableSource;
import dev.ovenbird.files.table.Workbook;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import dev.ovenbird.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Decides which sheet of a workbook holds a table. */
final class SheetChoice {

  private SheetChoice() {}

  /** The sheet that {@code --sheet} names. */
  static TableSource named(Workbook workbook, String title) {
    Optional<Workbook.Sheet> sheet = workbook.sheet(title);
    if (sheet.isEmpty()) {
      throw new BadInputException(
          "%s has no sheet %s. Give --sheet %s."
              .formatted(workbook.name(), Printable.quoted(title), titles(workbook.sheets())));
    }
    return TableSource.of(sheet.get().grid());
  }

  /** The sheet with the table's name, else that with its columns, else the first that is in use. */
  static TableSource find(Workbook workbook, Layout table, ColumnChoices choices) {
    List<Workbook.Sheet> others = new ArrayList<>();
    for (Workbook.Sheet sheet : workbook.sheets()) {
      Optional<Layout> named = TableNames.tableNamed(sheet.title());
      if (named.equals(Optional.of(table))) {
        return TableSource.of(sheet.grid());
      }
      if (named.isEmpty() && sheet.visible() && !TableSource.of(sheet.grid()).isEmpty()) {
        others.add(sheet);
      }
    }
    if (others.isEmpty()) {
      throw new BadInputException(
          "%s has no sheet of %2$s. Add one, and name it %2$s."
              .formatted(workbook.name(), table.name()));
    }
    List<Workbook.Sheet> fitting =
        others.stream().filter(sheet -> hasColumns(sheet, table, choices)).toList();
    if (fitting.size() > 1) {
      throw new BadInputException(
          "%s has several sheets that could hold the %s: %s. %s"
              .formatted(
                  workbook.name(),
                  table.name(),
                  titles(fitting),
                  table.equals(Columns.JOBS_TABLE)
                      ? "Choose one with --sheet."
                      : "Name the right one " + table.name() + "."));
    }
    return TableSource.of((fitting.isEmpty() ? others : fitting).get(0).grid());
  }

  private static boolean hasColumns(Workbook.Sheet sheet, Layout table, ColumnChoices choices) {
    return new HeaderFinder(TableSource.of(sheet.grid()), table, choices).found(table.required());
  }

  private static String titles(List<Workbook.Sheet> sheets) {
    return Wording.alternatives(sheets.stream().map(s -> Printable.quoted(s.title())).toList());
  }
}
