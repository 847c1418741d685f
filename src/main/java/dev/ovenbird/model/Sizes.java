package dev.ovenbird.model;

import java.math.BigDecimal;
import java.math.BigInteger;

/** Sizes and capacities are exact to six decimals, so that 0.1 and 0.2 fit into 0.3. */
public final class Sizes {

  /** The largest size or capacity. A {@code double} still holds all six decimals of it. */
  public static final double MAX_SIZE = 1e9;

  private static final int DECIMALS = 6;
  private static final double MILLION = 1e6;

  private Sizes() {}

  /** A size as a whole number, in which sums are exact. */
  public static long millionths(double size) {
    return Math.round(size * MILLION);
  }

  /** A size as a decimal without trailing zeros, to print or to sum. */
  public static BigDecimal decimal(double size) {
    return ofMillionths(BigInteger.valueOf(millionths(size)));
  }

  static BigDecimal ofMillionths(BigInteger millionths) {
    BigDecimal exact = new BigDecimal(millionths, DECIMALS).stripTrailingZeros();
    return exact.scale() < 0 ? exact.setScale(0) : exact;
  }

  static double rounded(double size) {
    return millionths(size) / MILLION;
  }
}
