package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Tolerance;
import dev.ovenbird.solver.outline.OutlineEngine;
import dev.ovenbird.solver.reduce.Kernel;
import dev.ovenbird.solver.search.SearchEngine;
import dev.ovenbird.solver.search.WitnessMinimizer;
import dev.ovenbird.solver.unbounded.GapFiller;
import dev.ovenbird.solver.unbounded.JobColumns;
import dev.ovenbird.solver.unbounded.Schedule;
import dev.ovenbird.solver.unbounded.SolveState;
import dev.ovenbird.solver.unbounded.UnboundedDispatcher;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Plans batch machines, and proves how far from the best possible its plan can be. */
public final class Solver {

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
    JobColumns problem = JobColumns.of(instance);
    Schedule incumbent = given == null ? null : GapFiller.fill(Schedule.of(problem, given));
    Solution solution = solve(problem, instance.dated(), incumbent, options);
    List<String> violations = verifier.check(solution.plan(), false);
    if (!violations.isEmpty()) {
      throw new IllegalStateException("the solver made an infeasible plan: " + violations.get(0));
    }
    return solution;
  }

  /**
   * Whether this is the paper's problem: unbounded machines, ranked by level, that run any jobs
   * together at any hour.
   */
  public static boolean isUnbounded(Instance instance) {
    return UnboundedForm.departure(instance).isEmpty();
  }

  private static Solution solve(
      JobColumns problem, boolean dated, @Nullable Schedule incumbent, SolveOptions options) {
    Schedule best = UnboundedDispatcher.schedule(problem);
    if (incumbent != null && incumbent.objective() <= best.objective()) {
      best = incumbent;
    }
    Budget budget = new Budget(options.stepLimit(), options.supervisor()::carryOn);
    SolveState state =
        new SolveState(
            budget,
            new Tolerance(options.epsilon(), dated, problem.horizon()),
            best,
            incumbent == null ? OptionalLong.empty() : OptionalLong.of(incumbent.objective()));
    if (state.open()) {
      for (Kernel kernel : Kernel.coarseToFine(problem, state.bound(), state.tolerance(), budget)) {
        state.enterKernel(kernel.loss());
        if (options.engine() == Engine.SEARCH) {
          SearchEngine.run(kernel.jobs(), state);
        } else {
          OutlineEngine.run(kernel.jobs(), state);
        }
        state.leaveKernel(kernel::expand);
      }
    }
    JobColumns witness = WitnessMinimizer.shrink(state.witness(), state.bound(), budget);
    best = incumbent != null && state.keepsIncumbent() ? incumbent : GapFiller.fill(state.best());
    return new Solution(
        best.toPlan(),
        best.objective(),
        state.bound(),
        state.tolerance(),
        List.of(witness.jobs),
        budget.steps());
  }
}
