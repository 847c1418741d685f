package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Plan;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Plans batch machines, and proves how far from the best possible its plan can be. */
public final class Solver {

  // Nothing on the path of a solve uses a lambda, a stream, an enum switch or string concatenation.
  // The first use of each costs a fresh JVM more time than a small solve takes.

  private Solver() {}

  /**
   * Solves on the calling thread. Calls share nothing, so any number may run at once.
   *
   * @throws IllegalArgumentException if two jobs have one id, or the incumbent is not feasible
   */
  public static Solution solve(Instance instance, SolveOptions options) {
    Verifier verifier = Verifier.ofDistinctJobs(instance);
    Plan given = options.incumbent().orElse(null);
    if (given != null) {
      List<String> violations = verifier.check(given, true);
      if (!violations.isEmpty()) {
        throw new IllegalArgumentException("the incumbent is not feasible: " + violations.get(0));
      }
    }
    if (instance.jobs().isEmpty()) {
      return new Solution(new Plan(List.of()), 0, 0, 0, List.of(), 0);
    }
    Problem problem = Problem.of(instance);
    Schedule incumbent = given == null ? null : GapFiller.fill(Schedule.of(problem, given));
    Solution solution = solve(problem, instance.dated(), incumbent, options);
    List<String> violations = verifier.check(solution.plan(), false);
    if (!violations.isEmpty()) {
      throw new IllegalStateException("the solver made an infeasible plan: " + violations.get(0));
    }
    return solution;
  }

  private static Solution solve(
      Problem problem, boolean dated, @Nullable Schedule incumbent, SolveOptions options) {
    Schedule best = ShopFloorRule.schedule(problem);
    if (incumbent != null && incumbent.objective() <= best.objective()) {
      best = incumbent;
    }
    Budget budget = new Budget(options);
    Progress progress =
        new Progress(
            budget,
            Tolerance.of(options.epsilon(), dated, problem),
            best,
            incumbent == null ? OptionalLong.empty() : OptionalLong.of(incumbent.objective()));
    if (progress.open()) {
      for (Kernel kernel :
          Kernel.coarseToFine(problem, progress.bound(), progress.tolerance(), budget)) {
        progress.narrowTo(kernel);
        if (options.engine() == Engine.SEARCH) {
          SearchEngine.run(kernel.jobs(), progress);
        } else {
          OutlineEngine.run(kernel.jobs(), progress);
        }
        progress.widenFrom(kernel);
      }
    }
    Problem witness = Witness.shrink(progress.witness(), progress.bound(), budget);
    best =
        incumbent != null && progress.keepsIncumbent()
            ? incumbent
            : GapFiller.fill(progress.best());
    return new Solution(
        best.toPlan(),
        best.objective(),
        progress.bound(),
        progress.tolerance(),
        List.of(witness.jobs),
        budget.steps());
  }
}
