package dev.ovenbird.files.rows;

import dev.ovenbird.files.table.Cell;
import dev.ovenbird.files.table.NumberParser;
import dev.ovenbird.files.table.Remarks;
import dev.ovenbird.model.Sizes;
import java.math.BigDecimal;
import java.util.Optional;

/** Reads one table's numbers that are not times: levels, sizes and costs. */
final class Quantities {

  private static final BigDecimal FLOATING_POINT_NOISE = new BigDecimal("1e-9");

  private final NumberParser numbers;
  private final Remarks remarks;
  private boolean warnedOfRounding;

  Quantities(NumberParser numbers, Remarks remarks) {
    this.numbers = numbers;
    this.remarks = remarks;
  }

  /** A whole number from 1. */
  int level(Cell cell) {
    long level = NumberParser.digits(cell.text());
    if (level < 0) {
      level =
          numbers
              .read(cell)
              .filter(number -> number.signum() > 0 && number.stripTrailingZeros().scale() <= 0)
              .map(number -> number.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue())
              .orElse(0L);
    }
    if (level < 1 || level > Integer.MAX_VALUE) {
      throw cell.refuse("is not a level or a machine's number. These count 1, 2, 3 and so on.");
    }
    return (int) level;
  }

  /** A size or a capacity, to six decimals. */
  double size(Cell cell) {
    BigDecimal exact = number(cell, Sizes.MAX_SIZE);
    if (exact.scale() > 0 && !warnedOfRounding) {
      BigDecimal kept = Sizes.decimal(exact.doubleValue());
      if (kept.subtract(exact).abs().compareTo(FLOATING_POINT_NOISE) > 0) {
        warnedOfRounding = true;
        remarks.warn(cell.describe() + " and the like were rounded to six decimals.");
      }
    }
    return exact.doubleValue();
  }

  /** A number from 0 to the limit. */
  BigDecimal number(Cell cell, double limit) {
    long digits = NumberParser.digits(cell.text());
    BigDecimal number =
        (digits >= 0 ? Optional.of(BigDecimal.valueOf(digits)) : numbers.read(cell))
            .orElseThrow(() -> cell.refuse("is not a number. Write it without a unit, like 12.5."));
    if (number.signum() < 0) {
      throw cell.refuse("is negative. Correct it.");
    }
    if (number.doubleValue() > limit) {
      throw cell.refuse("is above the limit of %,.0f. Use a larger unit.".formatted(limit));
    }
    return number;
  }
}
