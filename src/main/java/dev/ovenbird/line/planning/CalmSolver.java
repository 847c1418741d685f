package dev.ovenbird.line.planning;

import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps the last plan while it is good enough. A new one is tidied, as it moves work anyway. */
final class CalmSolver {

  /** Beyond this, tidying's few milliseconds would reach too little of the plan to matter. */
  private static final int MAX_JOBS_TIDIED = 150;

  private CalmSolver() {}

  static Solution solve(
      PlanningProblem problem, List<TentativeBatch> last, double epsilon, long stepLimit) {
    Instance instance = problem.instance();
    SolveOptions options = options(epsilon, stepLimit);
    Optional<Plan> refit = Refit.of(last, problem);
    Solution best = Solver.solve(instance, refit.map(options::withIncumbent).orElse(options));
    if (instance.jobs().size() > MAX_JOBS_TIDIED
        || refit.filter(old -> delaysNoJob(best.plan(), old)).isPresent()) {
      return best;
    }
    Plan tidied = Tidier.tidy(instance, best.plan(), best.objective());
    // With no steps to spend, the solver only fills its gaps and verifies it.
    Solution filled = Solver.solve(instance, options(1, 0).withIncumbent(tidied));
    return new Solution(
        filled.plan(),
        filled.objective(),
        best.lowerBound(),
        best.tolerance(),
        best.witness(),
        best.steps());
  }

  private static boolean delaysNoJob(Plan plan, Plan old) {
    Map<Job, Long> oldEnds = new HashMap<>();
    old.batches().forEach(batch -> batch.jobs().forEach(job -> oldEnds.put(job, batch.end())));
    return plan.batches().stream()
        .allMatch(
            batch ->
                batch.jobs().stream()
                    .allMatch(job -> batch.end() <= oldEnds.getOrDefault(job, 0L)));
  }

  static SolveOptions options(double epsilon, long stepLimit) {
    return SolveOptions.defaults().withEpsilon(epsilon).withStepLimit(stepLimit).withEffort(0);
  }
}
