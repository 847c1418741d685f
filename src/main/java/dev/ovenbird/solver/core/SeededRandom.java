package dev.ovenbird.solver.core;

/** Pseudo-random numbers that are the same in every run and on every JVM. */
public final class SeededRandom {

  private long state = 1;

  /** A number from 0 to {@code bound − 1}. */
  public long below(long bound) {
    state = state * 6364136223846793005L + 1442695040888963407L;
    return ((state ^ (state >>> 29)) >>> 8) % bound;
  }

  public int below(int bound) {
    return (int) below((long) bound);
  }
}
