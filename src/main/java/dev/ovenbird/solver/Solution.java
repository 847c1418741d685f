package dev.ovenbird.solver;

import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import java.util.List;
import java.util.Optional;

/**
 * A verified plan, and how far from the best possible it can be.
 *
 * @param objective the plan's largest completion + delivery − due; 0 when there are no jobs
 * @param lowerBound no schedule has a smaller objective
 * @param tolerance the gap that ε allows, rounded down
 * @param witness jobs that alone force the lower bound
 * @param steps the work done, in the unit of {@link SolveOptions#withStepLimit}
 * @param overload present if the witness forces the bound by sheer amount of work
 */
public record Solution(
    Plan plan,
    long objective,
    long lowerBound,
    long tolerance,
    List<Job> witness,
    long steps,
    Optional<Overload> overload) {

  public Solution {
    witness = List.copyOf(witness);
  }

  /** A solution whose witness is no overload. */
  public Solution(
      Plan plan, long objective, long lowerBound, long tolerance, List<Job> witness, long steps) {
    this(plan, objective, lowerBound, tolerance, witness, steps, Optional.empty());
  }

  /** Whether the plan is proved to be within the tolerance of the best possible. */
  public boolean certified() {
    return objective - lowerBound <= tolerance;
  }
}
