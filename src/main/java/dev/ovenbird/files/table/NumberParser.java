package dev.ovenbird.files.table;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's numbers: with a decimal point or comma, grouped in thousands, or as 1.2E+03. */
public final class NumberParser {

  private static final int MAX_LENGTH = 64;
  private static final Pattern WITH_POINT = pattern("\\.", ",");
  private static final Pattern WITH_COMMA = pattern(",", "\\.");

  private final NotationInference<DecimalMark> mark;
  private final DecimalMark usual;

  NumberParser(@Nullable DecimalMark given, char separator) {
    mark = new NotationInference<>(DecimalMark.class, given, "--decimal-mark");
    // Spreadsheets separate with semicolons where the comma is taken for decimals.
    usual = separator == ';' ? DecimalMark.COMMA : DecimalMark.POINT;
  }

  /** The value of a few plain digits, which most cells are, or else -1. */
  public static long digits(String text) {
    if (text.isEmpty() || text.length() > 15) {
      return -1;
    }
    long value = 0;
    for (int i = 0; i < text.length(); i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = value * 10 + digit;
    }
    return value;
  }

  /** The cell's number, or empty if it holds none. One that is still in doubt reads as 1. */
  public Optional<BigDecimal> read(Cell cell) {
    if (cell.type() == Cell.Type.NUMBER) {
      return Optional.of(new BigDecimal(cell.text()));
    }
    // Full-width digits and no-break spaces become plain ones.
    String text = Normalizer.normalize(cell.text(), Normalizer.Form.NFKC);
    if (text.length() > MAX_LENGTH || isClockOrEndsInUnit(text)) {
      return Optional.empty();
    }
    if (mark.isSettledAs(DecimalMark.POINT) && isSimple(text, '.')) {
      return Optional.of(new BigDecimal(text));
    }
    if (mark.isSettledAs(DecimalMark.COMMA) && isSimple(text, ',')) {
      return Optional.of(new BigDecimal(text.replace(',', '.')));
    }
    Map<DecimalMark, BigDecimal> readings = new EnumMap<>(DecimalMark.class);
    read(WITH_POINT, text).ifPresent(value -> readings.put(DecimalMark.POINT, value));
    read(WITH_COMMA, text).ifPresent(value -> readings.put(DecimalMark.COMMA, value));
    if (readings.isEmpty()) {
      return Optional.empty();
    }
    boolean usualMark = text.indexOf(usual == DecimalMark.POINT ? '.' : ',') >= 0;
    return Optional.of(
        mark.choose(cell, readings, usualMark ? usual : null).orElse(BigDecimal.ONE));
  }

  /** The mark that the file has shown, or else the one that goes with its separator. */
  public DecimalMark mark() {
    return mark.isSettledAs(DecimalMark.POINT)
        ? DecimalMark.POINT
        : mark.isSettledAs(DecimalMark.COMMA) ? DecimalMark.COMMA : usual;
  }

  public boolean needsAnotherPass() {
    return mark.needsAnotherPass();
  }

  /** Spares the patterns the commonest values that are no numbers. */
  private static boolean isClockOrEndsInUnit(String text) {
    return text.indexOf(':') >= 0
        || (!text.isEmpty() && Character.isLetter(text.charAt(text.length() - 1)));
  }

  private static boolean isSimple(String text, char mark) {
    int at = text.indexOf(mark);
    return at > 0 && digits(text.substring(0, at)) >= 0 && digits(text.substring(at + 1)) >= 0;
  }

  private static Optional<BigDecimal> read(Pattern pattern, String text) {
    Matcher number = pattern.matcher(text);
    if (!number.matches()) {
      return Optional.empty();
    }
    StringBuilder plain = new StringBuilder(number.group("sign").replace('−', '-')).append('0');
    number.group("whole").chars().filter(Character::isDigit).forEach(plain::appendCodePoint);
    if (number.group("fraction") != null) {
      plain.append('.').append(number.group("fraction"));
    }
    return Optional.of(new BigDecimal(plain.append(number.group("exponent")).toString()));
  }

  private static Pattern pattern(String decimal, String thousands) {
    return Pattern.compile(
        ("(?<sign>[-+−]?)(?=%1$s?\\d)"
                + "(?<whole>\\d*|[1-9]\\d{0,2}(?:[%2$s '’]\\d{2,3})*[%2$s '’]\\d{3}(?!.*[eE]))"
                + "(?:%1$s(?<fraction>\\d*))?(?<exponent>(?:[eE][-+]?\\d{1,3})?)")
            .formatted(decimal, thousands));
  }
}
