package dev.ovenbird.line.planning;

import dev.ovenbird.line.queue.ReleaseWindows;
import dev.ovenbird.line.queue.WindowSummary;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Plans the paper's ovens from the summaries of their windows. */
final class FrontierPlanner {

  /** What reading and planning one real job costs, in solver steps. */
  private static final int STEPS_PER_JOB = 40;

  /** With rounded windows there are two solves. The rest of ε is left for what rounding loses. */
  private static final double PLAN_SHARE_OF_EPSILON = 0.5;

  private static final double BOUND_SHARE_OF_EPSILON = 0.25;

  private final LineState state;
  private final ReleaseWindows queue;
  private final long steps;

  FrontierPlanner(LineState state, ReleaseWindows queue, long steps) {
    this.state = state;
    this.queue = queue;
    this.steps = steps;
  }

  Draft plan(List<WindowSummary> summaries, long waitingJobs, long now) {
    double epsilon = state.policy().epsilon();
    if (summaries.stream().noneMatch(WindowSummary::rounded)) {
      return fromRealJobs(representatives(summaries, WindowSummary.Cell::job), epsilon, false, now);
    }
    boolean affordable = waitingJobs <= steps / STEPS_PER_JOB;
    // A refined plan does not fit the stand-ins, so going back to them would upset it.
    if (!affordable || state.plan().filter(LinePlan::refined).isEmpty()) {
      Draft rounded = fromStandIns(summaries, epsilon, now);
      if (!affordable || rounded.certificate().certified()) {
        return rounded;
      }
    }
    return fromRealJobs(refinedJobs(summaries), epsilon, true, now);
  }

  private Draft fromRealJobs(List<QueuedJob> jobs, double epsilon, boolean refined, long now) {
    PlanningProblem problem = problem(jobs, now);
    Solution solution = CalmSolver.solve(problem, lastBatches(), epsilon, steps);
    return new Draft(
        problem.tentativeBatches(solution.plan()),
        Draft.certificate(
            solution.objective(), allowingForGaps(solution, problem, now), solution.tolerance()),
        refined);
  }

  /**
   * Plans the stand-ins, since every real job fits wherever its stand-in does. They are harder than
   * the real jobs, so the bound comes from a second solve, of one real job per cell.
   */
  private Draft fromStandIns(List<WindowSummary> summaries, double epsilon, long now) {
    PlanningProblem standIns =
        problem(representatives(summaries, WindowSummary.Cell::standIn), now);
    PlanningProblem real = problem(representatives(summaries, WindowSummary.Cell::job), now);
    Solution plan =
        CalmSolver.solve(standIns, lastBatches(), epsilon * PLAN_SHARE_OF_EPSILON, steps / 2);
    Solution bound =
        Solver.solve(
            real.instance(), CalmSolver.options(epsilon * BOUND_SHARE_OF_EPSILON, steps / 2));
    return new Draft(
        standIns.tentativeBatches(plan.plan()),
        Draft.certificate(
            plan.objective(), allowingForGaps(bound, real, now), (long) (epsilon * real.horizon())),
        false);
  }

  private PlanningProblem problem(List<QueuedJob> jobs, long now) {
    return new PlanningProblem(state.pool(), jobs, now);
  }

  private Solution allowingForGaps(Solution solved, PlanningProblem problem, long now) {
    return GapAwareBound.of(solved, problem, state.pool(), steps, now);
  }

  private List<TentativeBatch> lastBatches() {
    return state.plan().map(LinePlan::batches).orElse(List.of());
  }

  /** One job per cell, and each summary's shortest job. */
  private static List<QueuedJob> representatives(
      List<WindowSummary> summaries, Function<WindowSummary.Cell, QueuedJob> choice) {
    List<QueuedJob> jobs = new ArrayList<>();
    for (WindowSummary summary : summaries) {
      boolean hasShortest = false;
      for (WindowSummary.Cell cell : summary.frontier()) {
        jobs.add(choice.apply(cell));
        hasShortest |= cell.job().id().equals(summary.shortest().id());
      }
      if (!hasShortest) {
        jobs.add(summary.shortest());
      }
    }
    return jobs;
  }

  /** The exact summaries, and every real job of the rounded ones. */
  private List<QueuedJob> refinedJobs(List<WindowSummary> summaries) {
    List<QueuedJob> jobs =
        representatives(
            summaries.stream().filter(each -> !each.rounded()).toList(), WindowSummary.Cell::job);
    Map<Long, Set<Integer>> roundedLevels =
        summaries.stream()
            .filter(WindowSummary::rounded)
            .collect(
                Collectors.groupingBy(
                    WindowSummary::window,
                    Collectors.mapping(WindowSummary::level, Collectors.toSet())));
    roundedLevels.forEach(
        (window, levels) ->
            queue.scan(
                window,
                job -> {
                  if (levels.contains(job.level())) {
                    jobs.add(job);
                  }
                  return true;
                }));
    return jobs;
  }
}
