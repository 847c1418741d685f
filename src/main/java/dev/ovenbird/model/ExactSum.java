package dev.ovenbird.model;

import java.math.BigInteger;

/** An exact sum of up to 2³¹ longs, which adds their upper and lower halves apart. */
final class ExactSum {

  private long upper;
  private long lower;

  void add(long value) {
    upper += value >> 32;
    lower += value & 0xFFFF_FFFFL;
  }

  BigInteger total() {
    return BigInteger.valueOf(upper).shiftLeft(32).add(BigInteger.valueOf(lower));
  }
}
