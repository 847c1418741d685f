package dev.ovenbird.solver;

/**
 * The gap that ε allows.
 *
 * @param dated whether the gap is a share of the horizon, and not of the lower bound
 * @param horizon the largest release + processing
 */
record Tolerance(double epsilon, boolean dated, long horizon) {

  static Tolerance of(double epsilon, boolean dated, Problem problem) {
    long horizon = 0;
    for (int job = 0; job < problem.size; job++) {
      long end = problem.release[job] + problem.length[job];
      horizon = end > horizon ? end : horizon;
    }
    return new Tolerance(epsilon, dated, horizon);
  }

  long at(long bound) {
    return (long) (epsilon * scale(bound));
  }

  long scale(long bound) {
    return dated ? horizon : bound;
  }

  /** The least lower bound that certifies an objective. */
  long leastBoundFor(long objective) {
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
