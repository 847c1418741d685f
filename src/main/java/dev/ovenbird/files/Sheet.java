package dev.ovenbird.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the table in a file's text: its separator, its header, and the rows that hold data. */
final class Sheet {

  static final int MAX_CELL_LENGTH = 32_767;

  private static final int MAX_COLUMNS = 16_384;
  private static final int HEADER_WITHIN = 100;
  // The tab comes first and so wins a file of one column, in which 1,5 is one value.
  private static final String SEPARATORS = "\t,;|";
  // An unclosed quote swallows all later rows in silence. It swallows this one too, which shows.
  private static final String LAST_ROW = "\uffff";

  private final String name;
  private final String text;
  private final char separator;
  private final Header header;

  private Sheet(String name, String text, char separator, Header header) {
    this.name = name;
    this.text = text;
    this.separator = separator;
    this.header = header;
  }

  /** Takes as the header the early row that names the most known columns. */
  static Sheet of(String name, String content) {
    if (content.isBlank()) {
      throw new BadInputException(
          name + " is empty. A job file starts with a header such as id,release,processing.");
    }
    String text = content + "\n" + LAST_ROW;
    Sheet best = null;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      Header header = likeliestHeader(text, SEPARATORS.charAt(i));
      if (header != null && (best == null || rank(header) > rank(best.header))) {
        best = new Sheet(name, text, SEPARATORS.charAt(i), header);
      }
    }
    if (best == null || !best.header.positions().containsKey(Column.PROCESSING)) {
      String found =
          best == null
              ? content.strip().lines().findFirst().orElse("")
              : String.join(", ", best.header.headings());
      throw new BadInputException(
          ("%s has no column named processing; the header seems to be: %s\n"
                  + "Name the columns id, release, processing, delivery, min_machine and due,"
                  + " within the first %d rows. Only processing is required.")
              .formatted(name, Printable.shortened(found, 120), HEADER_WITHIN));
    }
    if (!best.header.repeated().isEmpty()) {
      throw new BadInputException(
          "%s row %d has two columns named %s. Rename or remove one."
              .formatted(name, best.header.row(), best.header.repeated().get(0)));
    }
    return best;
  }

  Header header() {
    return header;
  }

  char separator() {
    return separator;
  }

  /** At least as many as there are rows, and far quicker to count. */
  int lines() {
    int lines = 0;
    for (int i = 0; i < text.length() - 1; i++) {
      char c = text.charAt(i);
      lines += c == '\n' || (c == '\r' && text.charAt(i + 1) != '\n') ? 1 : 0;
    }
    return lines;
  }

  /** Visits the rows below the header, but for blank ones, comments and repeats of the header. */
  void forEachRow(Consumer<Row> visitor) {
    long line = 0;
    try {
      for (Iterator<CsvRecord> records = records(text, separator); records.hasNext(); ) {
        CsvRecord record = records.next();
        line = record.getStartingLineNumber();
        if (!records.hasNext()) {
          if (record.getField(0).equals(LAST_ROW)) {
            return;
          }
          throw new BadInputException(
              "%s row %d opens a quote that is never closed. Close or remove it."
                  .formatted(name, line));
        }
        List<String> cells = cells(record);
        if (line > header.row() && !isDecoration(cells)) {
          visitor.accept(new Row(line, cells));
        }
      }
    } catch (CsvParseException failure) {
      throw unparsable(failure, line + 1);
    }
  }

  /** The parser tells where and why only in its messages. */
  private BadInputException unparsable(CsvParseException failure, long likelyRow) {
    String said = failure + " " + failure.getCause();
    Matcher line = Pattern.compile("line (\\d+)").matcher(said);
    String problem =
        said.contains("closing quote")
            ? "has text after a closing quote. Put the whole value in quotes, and double those in it."
            : "passes the limit of %,d characters in a cell or %,d columns. Shorten it, or close its quote."
                .formatted(MAX_CELL_LENGTH, MAX_COLUMNS);
    return new BadInputException(
        "%s row %s %s".formatted(name, line.find() ? line.group(1) : likelyRow, problem), failure);
  }

  /** One row of data. Rows are numbered as an editor numbers lines. */
  final class Row {
    private final long number;
    private final List<String> cells;

    private Row(long number, List<String> cells) {
      this.number = number;
      this.cells = cells;
      if (cells.size() > header.headings().size()) {
        throw new BadInputException(
            ("%s row %d has %d values, but the header has %d columns."
                    + " Put quotes around a value that holds a %s, or name the column.")
                .formatted(
                    name,
                    number,
                    cells.size(),
                    header.headings().size(),
                    Printable.quoted(String.valueOf(separator))));
      }
    }

    long number() {
      return number;
    }

    /** The cell, which is blank if the row or the file lacks it. */
    Cell get(Column column) {
      int position = header.positions().getOrDefault(column, Integer.MAX_VALUE);
      return new Cell(name, number, column, position < cells.size() ? cells.get(position) : "");
    }

    List<String> cells() {
      return cells;
    }
  }

  private boolean isDecoration(List<String> cells) {
    if (cells.isEmpty()) {
      return true;
    }
    String first = cells.get(0);
    if (cells.size() == 1 && (first.startsWith("```") || first.startsWith("# "))) {
      return true;
    }
    return first.equalsIgnoreCase(header.headings().get(0))
        && String.join("\n", cells).equalsIgnoreCase(String.join("\n", header.headings()).strip());
  }

  private static @Nullable Header likeliestHeader(String text, char separator) {
    Header best = null;
    try {
      Iterator<CsvRecord> records = records(text, separator);
      for (int i = 0; i < HEADER_WITHIN && records.hasNext(); i++) {
        CsvRecord record = records.next();
        if (mayBeHeader(record)) {
          Header header =
              Header.of(
                  record.getStartingLineNumber(),
                  record.getFields().stream().map(Sheet::trim).toList());
          if (rank(header) > (best == null ? 0 : rank(best))) {
            best = header;
          }
        }
      }
    } catch (CsvParseException wrongSeparatorOrBadRow) {
      // If the row is bad under the right separator too, reading the rows will say so.
      return best;
    }
    return best;
  }

  /** Spares most data rows the work of being read as a header. */
  private static boolean mayBeHeader(CsvRecord record) {
    for (String field : record.getFields()) {
      String lower = field.toLowerCase(Locale.ROOT);
      if (lower.contains("processing") || lower.contains("release") || lower.equals("id")) {
        return true;
      }
    }
    return false;
  }

  /** Known columns count most; of two equals, the one that the separator splits further wins. */
  private static int rank(Header header) {
    int known = header.positions().size();
    int required = header.positions().containsKey(Column.PROCESSING) ? 1 : 0;
    return known == 0 ? 0 : 4 * known + 2 * required + (header.headings().size() > 1 ? 1 : 0);
  }

  private static Iterator<CsvRecord> records(String text, char separator) {
    // The parser can forgive a space before an opening quote or text after a closing one, not both.
    boolean spaced = separator != '\t' && text.contains(separator + " \"");
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .allowExtraCharsAfterClosingQuote(!spaced)
        .trimWhitespacesAroundQuotes(spaced)
        .build(
            CsvRecordHandler.builder().maxFieldSize(MAX_CELL_LENGTH).maxFields(MAX_COLUMNS).build(),
            text)
        .iterator();
  }

  /** The trimmed cells, without the blank ones at the end. */
  private static List<String> cells(CsvRecord record) {
    List<String> cells = new ArrayList<>(record.getFieldCount());
    int filled = 0;
    for (int i = 0; i < record.getFieldCount(); i++) {
      cells.add(trim(record.getField(i)));
      filled = cells.get(i).isEmpty() ? filled : i + 1;
    }
    return filled == cells.size() ? cells : cells.subList(0, filled);
  }

  private static String trim(String field) {
    int from = 0;
    int to = field.length();
    while (from < to && isPadding(field.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(field.charAt(to - 1))) {
      to--;
    }
    return field.substring(from, to);
  }

  private static boolean isPadding(char c) {
    if (c > ' ' && c < 0x7f) {
      return false;
    }
    // NUL pads fixed-width exports, and Ctrl-Z ends files from DOS.
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || "\0\32\u200b\ufeff".indexOf(c) >= 0;
  }
}
