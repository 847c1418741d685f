package dev.ovenbird.solver.core;

/** Pseudo-random numbers that are the same in every run and on every JVM. */
public final class SeededRandom {

  private long state = 1;

  /** A number from 0 to {@code bound − 1}. */
  public long below(long bound) {
    return next() % bound;
  }

  public int below(int bound) {
    return (int) below((long) bound);
  }

  /** As {@link #below}, but without a division. It draws other numbers. */
  public int index(int count) {
    return (int) (((next() >>> 24) * count) >>> 32);
  }

  public boolean oneIn(int count) {
    return index(count) == 0;
  }

  /** From 0 up to but not including 1. */
  public double fraction() {
    return (next() >>> 3) * 0x1p-53;
  }

  /** Between two positive numbers, with every order of magnitude equally likely. */
  public double logUniform(double low, double high) {
    return low * StrictMath.pow(high / low, fraction());
  }

  /** Exponentially distributed, with a mean of 1. */
  public double exponential() {
    return -StrictMath.log(1 - fraction());
  }

  /** 56 bits. */
  private long next() {
    state = state * 6364136223846793005L + 1442695040888963407L;
    return (state ^ (state >>> 29)) >>> 8;
  }
}
