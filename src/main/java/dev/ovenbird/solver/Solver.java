package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Plan;
import java.util.List;

/** Plans batch machines, and proves how far from the best possible its plan can be. */
public final class Solver {

  private Solver() {}

  /**
   * Solves on the calling thread. Calls share nothing, so any number may run at once.
   *
   * @throws IllegalArgumentException if two jobs have one id, or the incumbent is not feasible
   */
  public static Solution solve(Instance instance, SolveOptions options) {
    Plan incumbentPlan = options.incumbent().orElse(null);
    if (incumbentPlan != null) {
      List<String> violations = Verifier.violationsAllowingOverruns(instance, incumbentPlan);
      if (!violations.isEmpty()) {
        throw new IllegalArgumentException("the incumbent is not feasible: " + violations.get(0));
      }
    }
    if (instance.jobs().isEmpty()) {
      return new Solution(new Plan(List.of()), 0, 0, 0, List.of(), 0);
    }
    Problem problem = Problem.of(instance);
    Schedule incumbent =
        incumbentPlan == null ? null : GapFiller.fill(Schedule.of(problem, incumbentPlan));
    Schedule best = ShopFloorRule.schedule(problem);
    if (incumbent != null && incumbent.objective() <= best.objective()) {
      best = incumbent;
    }
    long[] ready = problem.readyByLevel();
    int worst = 0;
    long bound = Long.MIN_VALUE;
    for (int job = 0; job < problem.size; job++) {
      long alone =
          Math.max(problem.release[job], ready[problem.level[job]])
              + problem.length[job]
              + problem.tail[job];
      if (alone > bound) {
        bound = alone;
        worst = job;
      }
    }
    Progress progress =
        new Progress(
            options,
            Tolerance.of(options.epsilon(), instance.dated(), problem),
            best.objective(),
            (incumbent == null ? best : incumbent).objective(),
            bound,
            problem.select(new int[] {worst}));
    if (progress.open()) {
      Kernel kernel = Kernel.of(problem, progress.tolerance());
      SearchEngine.run(kernel, progress);
      Timetable found = progress.timetable();
      if (found != null) {
        best = Schedule.expand(problem, found, kernel.delay());
      }
    }
    if (incumbent != null && incumbent.objective() - progress.bound() <= progress.tolerance()) {
      best = incumbent;
    } else {
      best = GapFiller.fill(best);
    }
    Plan plan = best.toPlan();
    List<String> violations = Verifier.violations(instance, plan);
    if (!violations.isEmpty()) {
      if (violations.get(0).startsWith("two jobs")) {
        throw new IllegalArgumentException(violations.get(0));
      }
      throw new IllegalStateException("the solver made an infeasible plan: " + violations);
    }
    return new Solution(
        plan,
        best.objective(),
        progress.bound(),
        progress.tolerance(),
        List.of(progress.witness().jobs),
        progress.steps());
  }
}
