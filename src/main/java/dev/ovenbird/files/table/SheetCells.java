package dev.ovenbird.files.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/**
 * Writes a workbook's cells as text that can be read in only one way. A workbook keeps dates and
 * durations as numbers of days, and only the cell's format tells them from other numbers.
 */
final class SheetCells {

  record Value(String text, Cell.Type type) {}

  static final Value BLANK = new Value("", Cell.Type.TEXT);

  private enum CellFormat {
    NUMBER,
    /** Such as {@code 00000}, which shows the leading zeros of a lot's number. */
    PADDED_NUMBER,
    DATE,
    DATE_AND_TIME,
    CLOCK,
    /** Such as {@code [h]:mm}, which goes on past 24 hours. */
    ELAPSED_CLOCK
  }

  private static final MathContext SPREADSHEET_DIGITS = new MathContext(15);
  private static final int MAX_EXPONENT = 330;

  /** A formula over timestamps gives 7.99999999994 for 8 hours. */
  private static final BigDecimal CALCULATION_NOISE = new BigDecimal("2e-8");

  private static final int DECIMALS_ABOVE_NOISE = 4;
  private static final double MAX_DAYS = 3_000_000;
  private static final double FIRST_DAY_OF_1970 = 25_569;
  private static final long MILLIS_PER_DAY = Duration.ofDays(1).toMillis();

  private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|general|am/pm|a/p");
  private static final Pattern ESCAPED_CHARACTER = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final LocalDate dayZero;
  private final Map<Integer, CellFormat> formats = new HashMap<>();

  SheetCells(LocalDate dayZero) {
    this.dayZero = dayZero;
  }

  Value valueOf(org.dhatim.fastexcel.reader.@Nullable Cell cell) {
    if (cell == null) {
      return BLANK;
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return valueOf(number, cell);
    }
    // A formula that gives an empty text has an empty saved value; one never calculated has none.
    boolean unsaved = cell.getType() == CellType.FORMULA && cell.getFormula() != null;
    if (unsaved && (cell.getRawValue() == null || neverGivesEmptyText(cell))) {
      return new Value("=" + cell.getFormula(), Cell.Type.UNSAVED_FORMULA);
    }
    String text = cell.getValue() == null ? cell.getRawValue() : cell.getText();
    return new Value(GridRow.trim(unescape(Objects.toString(text, ""))), Cell.Type.TEXT);
  }

  /** Some programs write an empty saved value for a formula that they have not calculated. */
  private static boolean neverGivesEmptyText(org.dhatim.fastexcel.reader.Cell cell) {
    return cell.getRawValue().isEmpty() && !cell.getFormula().contains("\"\"");
  }

  private Value valueOf(BigDecimal number, org.dhatim.fastexcel.reader.Cell cell) {
    if (Math.abs(number.scale()) > MAX_EXPONENT) {
      return new Value(number.toString(), Cell.Type.TEXT);
    }
    String code = Objects.toString(cell.getDataFormatString(), "");
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    CellFormat format = formats.computeIfAbsent(id, unused -> format(id, code));
    double days = number.doubleValue();
    if (format == CellFormat.NUMBER
        || format == CellFormat.PADDED_NUMBER
        || Math.abs(days) > MAX_DAYS) {
      String plain = withoutNoise(number).stripTrailingZeros().toPlainString();
      boolean padded =
          format == CellFormat.PADDED_NUMBER
              && plain.length() < code.length()
              && NumberParser.digits(plain) >= 0;
      return padded
          ? new Value("0".repeat(code.length() - plain.length()) + plain, Cell.Type.TEXT)
          : new Value(plain, Cell.Type.NUMBER);
    }
    Duration time = Duration.ofMillis(Math.round(days * MILLIS_PER_DAY));
    // A whole timestamp may be shown as a time of day, and a time of day with a date of zero.
    boolean isClock =
        format == CellFormat.ELAPSED_CLOCK
            || (format == CellFormat.CLOCK ? days < FIRST_DAY_OF_1970 : days < 1);
    if (isClock) {
      return new Value(clock(time), Cell.Type.CLOCK);
    }
    LocalDateTime moment = dayZero.atStartOfDay().plus(time);
    boolean dateOnly = format == CellFormat.DATE && time.toMillis() % MILLIS_PER_DAY == 0;
    String text =
        dateOnly
            ? moment.toLocalDate().toString()
            : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(moment).replace('T', ' ');
    return new Value(text, Cell.Type.TIMESTAMP);
  }

  private static BigDecimal withoutNoise(BigDecimal number) {
    if (number.scale() <= DECIMALS_ABOVE_NOISE) {
      return number;
    }
    BigDecimal round = number.setScale(DECIMALS_ABOVE_NOISE, RoundingMode.HALF_EVEN);
    return round.subtract(number).abs().compareTo(CALCULATION_NOISE) < 0
        ? round
        : number.round(SPREADSHEET_DIGITS);
  }

  private static String clock(Duration time) {
    Duration length = time.abs();
    return String.format(
            Locale.ROOT,
            "%s%d:%02d:%02d.%03d",
            time.isNegative() ? "-" : "",
            length.toHours(),
            length.toMinutesPart(),
            length.toSecondsPart(),
            length.toMillisPart())
        .replace(".000", "");
  }

  private static CellFormat format(int id, String code) {
    if (code.isEmpty()) {
      // These built-in formats of East Asian versions have no code in the file.
      boolean date = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
      return id >= 32 && id <= 35 ? CellFormat.CLOCK : date ? CellFormat.DATE : CellFormat.NUMBER;
    }
    String lower = code.toLowerCase(Locale.ROOT);
    if (ELAPSED.matcher(lower).find()) {
      return CellFormat.ELAPSED_CLOCK;
    }
    String fields = LITERALS.matcher(lower).replaceAll("");
    // A unit typed after the digits without quotes, as in 0.0 h, does not make a clock.
    if (fields.matches("[^dyhms]*[#0?].*")) {
      return code.matches("00+") ? CellFormat.PADDED_NUMBER : CellFormat.NUMBER;
    }
    boolean time = fields.contains("h") || fields.contains("s");
    if (fields.contains("d") || fields.contains("y") || (fields.contains("m") && !time)) {
      // "d hh:mm" counts days and has no month or year: it is a duration.
      boolean countsDays = time && !fields.contains("y") && fields.matches("d+\\W*h.*");
      return countsDays ? CellFormat.CLOCK : time ? CellFormat.DATE_AND_TIME : CellFormat.DATE;
    }
    return time ? CellFormat.CLOCK : CellFormat.NUMBER;
  }

  /** A workbook writes a character that XML cannot hold as, for example, {@code _x000D_}. */
  private static String unescape(String text) {
    return text.contains("_x")
        ? ESCAPED_CHARACTER
            .matcher(text)
            .replaceAll(
                match -> Matcher.quoteReplacement("" + (char) Integer.parseInt(match.group(1), 16)))
        : text;
  }
}
