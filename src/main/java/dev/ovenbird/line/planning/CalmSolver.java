package dev.ovenbird.line.planning;

import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import java.util.List;

/**
 * Solves the paper's ovens, and keeps the last plan while it is good enough. A new one is improved
 * for the other jobs too, as it moves work anyway.
 */
final class CalmSolver {

  /** See {@link SolveOptions#withEffort}. */
  private static final double EFFORT = 0.05;

  /** More jobs share the effort of so many, which takes a few milliseconds. */
  private static final double MAX_JOBS_AT_FULL_EFFORT = 20;

  /** Beyond this, that effort would reach too little of the plan to matter. */
  private static final int MAX_JOBS_IMPROVED = 150;

  private CalmSolver() {}

  static Solution solve(
      PlanningProblem problem, List<TentativeBatch> last, double epsilon, long stepLimit) {
    int jobs = problem.waiting().size();
    double effort =
        jobs > MAX_JOBS_IMPROVED ? 0 : EFFORT * Math.min(1, MAX_JOBS_AT_FULL_EFFORT / jobs);
    SolveOptions options = options(epsilon, stepLimit).withEffort(effort);
    return Solver.solve(
        problem.instance(),
        UnboundedRefit.of(last, problem).map(options::withIncumbent).orElse(options));
  }

  /** For the objective and its bound alone. */
  static SolveOptions options(double epsilon, long stepLimit) {
    return SolveOptions.defaults().withEpsilon(epsilon).withStepLimit(stepLimit).withEffort(0);
  }
}
