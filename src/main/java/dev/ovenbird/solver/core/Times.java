package dev.ovenbird.solver.core;

/** Times beyond any plan. */
public final class Times {

  /** Later than any time in a plan, and safe to add times to. */
  public static final long FAR = Long.MAX_VALUE / 4;

  private Times() {}
}
