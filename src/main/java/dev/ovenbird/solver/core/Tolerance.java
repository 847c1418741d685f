package dev.ovenbird.solver.core;

/**
 * The gap that ε allows.
 *
 * @param dated whether the gap is a share of the horizon, and not of the lower bound
 * @param horizon how long the work stretches; docs/algorithm.md defines it
 */
public record Tolerance(double epsilon, boolean dated, long horizon) {

  public long at(long bound) {
    return (long) (epsilon * scale(bound));
  }

  public long scale(long bound) {
    return dated ? horizon : bound;
  }

  /** The least lower bound that certifies an objective. */
  public long leastBoundFor(long objective) {
    if (dated) {
      return objective - at(objective);
    }
    long bound = (long) (objective / (1 + epsilon));
    while (bound + at(bound) >= objective) {
      bound--;
    }
    while (bound + at(bound) < objective) {
      bound++;
    }
    return bound;
  }
}
