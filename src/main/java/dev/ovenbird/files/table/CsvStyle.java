package dev.ovenbird.files.table;

/** How a CSV file separates its cells and writes its fractions. */
public record CsvStyle(char separator, DecimalMark decimalMark) {

  public static final CsvStyle STANDARD = new CsvStyle(',', DecimalMark.POINT);

  /** A sheet has no separator, so it gets the one that goes with its decimal mark. */
  public static CsvStyle of(FileTable table) {
    DecimalMark mark = table.numbers().mark();
    char usual = mark == DecimalMark.COMMA ? ';' : ',';
    boolean oneColumn = table.header().headings().size() == 1;
    return new CsvStyle(oneColumn ? usual : table.grid().separator().orElse(usual), mark);
  }

  /** A number that is written with a point, in this style. */
  public String number(String withPoint) {
    return decimalMark == DecimalMark.COMMA ? withPoint.replace('.', ',') : withPoint;
  }
}
