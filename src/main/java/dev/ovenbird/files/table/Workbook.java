package dev.ovenbird.files.table;

import dev.ovenbird.text.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** An {@code .xlsx} file. It is held in memory, so nothing needs closing. */
public final class Workbook {

  /** One sheet, by the name on its tab. */
  public record Sheet(String title, boolean visible, Grid grid) {}

  private static final LocalDate DAY_ZERO_1904 = LocalDate.of(1904, 1, 1);

  private final String name;
  private final List<Sheet> sheets;

  private Workbook(String name, List<Sheet> sheets) {
    this.name = name;
    this.sheets = sheets;
  }

  /**
   * Opens a workbook. Its sheets are read when their rows are asked for.
   *
   * @throws BadInputException if the file is no workbook, or unpacks to too much
   */
  public static Workbook open(FileBytes file) {
    try {
      WorkbookArchive archive = WorkbookArchive.open(file);
      ReadableWorkbook book =
          new ReadableWorkbook(
              new ByteArrayInputStream(file.bytes()),
              new ReadingOptions(archive.hasStyles(), true));
      LocalDate dayZero = book.isDate1904() ? DAY_ZERO_1904 : Grid.USUAL_DAY_ZERO;
      List<Sheet> sheets =
          book.getSheets()
              .map(
                  sheet ->
                      new Sheet(
                          sheet.getName(),
                          sheet.getVisibility() == SheetVisibility.VISIBLE,
                          new SheetGrid(file.name(), sheet, archive, dayZero)))
              .toList();
      return new Workbook(file.name(), sheets);
    } catch (IOException | RuntimeException failure) {
      throw unreadable(file.name(), failure);
    }
  }

  public String name() {
    return name;
  }

  public List<Sheet> sheets() {
    return sheets;
  }

  /** The sheet with this title, whatever its letter case and punctuation. */
  public Optional<Sheet> sheet(String title) {
    String wanted = Words.joined(title);
    return sheets.stream()
        .filter(sheet -> sheet.title().equals(title))
        .findFirst()
        .or(
            () ->
                sheets.stream()
                    .filter(sheet -> Words.joined(sheet.title()).equals(wanted))
                    .findFirst());
  }

  /** The library reports damage by many kinds of unchecked exception. */
  static BadInputException unreadable(String name, Exception failure) {
    return failure instanceof BadInputException explained
        ? explained
        : new BadInputException(
            "%s cannot be read as a workbook (%s).\nSave it again as an ordinary .xlsx, or as CSV."
                .formatted(
                    name, String.valueOf(failure.getMessage()).lines().findFirst().orElse("")),
            failure);
  }
}
