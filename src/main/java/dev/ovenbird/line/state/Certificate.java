package dev.ovenbird.line.state;

import java.util.List;

/**
 * How far from the best possible one replan can be, over the jobs then known.
 *
 * @param objective the largest lateness in the plan
 * @param witness ids of jobs that alone force the lower bound
 * @param omittedWitnesses further such jobs, left out to keep the record small
 */
public record Certificate(
    long objective, long lowerBound, long tolerance, List<String> witness, int omittedWitnesses) {

  /** An empty plan is as good as can be. */
  public static final Certificate OF_NO_JOBS = new Certificate(0, 0, 0, List.of(), 0);

  public Certificate {
    witness = List.copyOf(witness);
  }

  public long gap() {
    return objective - lowerBound;
  }

  public boolean certified() {
    return gap() <= tolerance;
  }
}
