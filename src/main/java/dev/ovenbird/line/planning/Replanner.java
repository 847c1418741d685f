package dev.ovenbird.line.planning;

import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.queue.ReleaseWindows;
import dev.ovenbird.line.queue.WindowSummary;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.model.Job;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Plans a line from its windows' summaries, and publishes the plan if it has changed. */
public final class Replanner {

  /** These two keep a plan's record far below Kafka's size limit. */
  private static final int MAX_BATCHES = 2_000;

  private static final int MAX_WITNESSES = 500;

  /** What reading and planning one real job costs, in solver steps. */
  private static final int STEPS_PER_JOB = 40;

  /** With rounded windows there are two solves. The rest of ε is left for what rounding loses. */
  private static final double PLAN_SHARE_OF_EPSILON = 0.5;

  private static final double BOUND_SHARE_OF_EPSILON = 0.25;

  /** The whole plan, however long, and the summaries that it was made from. */
  public record Result(List<TentativeBatch> batches, List<WindowSummary> summaries) {}

  private record Draft(List<TentativeBatch> batches, Certificate certificate, boolean refined) {}

  private final LineState state;
  private final LineStatusDraft status;
  private final ReleaseWindows queue;
  private final long steps;
  private final Consumer<Decision> decisions;

  public Replanner(
      LineState state,
      LineStatusDraft status,
      ReleaseWindows queue,
      long steps,
      Consumer<Decision> decisions) {
    this.state = state;
    this.status = status;
    this.queue = queue;
    this.steps = steps;
    this.decisions = decisions;
  }

  public Result replan(long now) {
    boolean queueChanged = status.queueChanged();
    status.replanned(now);
    int topLevel = state.pool().topLevel(now);
    List<WindowSummary> summaries =
        queue.withinLookAhead(now).stream().filter(summary -> summary.level() <= topLevel).toList();
    Draft draft =
        summaries.isEmpty()
            ? new Draft(List.of(), Certificate.OF_NO_JOBS, false)
            : plan(summaries, now);
    publish(draft, queueChanged, now);
    return new Result(draft.batches(), summaries);
  }

  private Draft plan(List<WindowSummary> summaries, long now) {
    double epsilon = state.policy().epsilon();
    if (summaries.stream().noneMatch(WindowSummary::rounded)) {
      return fromRealJobs(representatives(summaries, WindowSummary.Cell::job), epsilon, false, now);
    }
    boolean affordable = state.status().waitingAbove(0) <= steps / STEPS_PER_JOB;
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
    var problem = new PlanningProblem(state.pool(), jobs, now);
    Solution solution = CalmSolver.solve(problem, lastBatches(), epsilon, steps);
    return new Draft(
        problem.tentativeBatches(solution.plan()),
        certificate(solution.objective(), solution, solution.tolerance()),
        refined);
  }

  /**
   * Plans the stand-ins, since every real job fits wherever its stand-in does. They are harder than
   * the real jobs, so the bound comes from a second solve, of one real job per cell.
   */
  private Draft fromStandIns(List<WindowSummary> summaries, double epsilon, long now) {
    var standIns =
        new PlanningProblem(
            state.pool(), representatives(summaries, WindowSummary.Cell::standIn), now);
    var real =
        new PlanningProblem(state.pool(), representatives(summaries, WindowSummary.Cell::job), now);
    Solution plan =
        CalmSolver.solve(standIns, lastBatches(), epsilon * PLAN_SHARE_OF_EPSILON, steps / 2);
    Solution bound =
        Solver.solve(
            real.instance(), CalmSolver.options(epsilon * BOUND_SHARE_OF_EPSILON, steps / 2));
    return new Draft(
        standIns.tentativeBatches(plan.plan()),
        certificate(plan.objective(), bound, (long) (epsilon * real.horizon())),
        false);
  }

  private List<TentativeBatch> lastBatches() {
    return state.plan().map(LinePlan::batches).orElse(List.of());
  }

  private static Certificate certificate(long objective, Solution bound, long tolerance) {
    List<String> witness = bound.witness().stream().limit(MAX_WITNESSES).map(Job::id).toList();
    return new Certificate(
        objective, bound.lowerBound(), tolerance, witness, bound.witness().size() - witness.size());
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

  private void publish(Draft draft, boolean queueChanged, long now) {
    List<TentativeBatch> listed = draft.batches().stream().limit(MAX_BATCHES).toList();
    boolean changed =
        state
            .plan()
            .map(
                plan ->
                    queueChanged
                        || !plan.batches().equals(listed)
                        || plan.certificate().certified() != draft.certificate().certified())
            .orElse(!listed.isEmpty());
    if (!changed) {
      return;
    }
    var plan =
        new LinePlan(
            state.plan().map(LinePlan::version).orElse(0L) + 1,
            now,
            listed,
            draft.batches().size() - listed.size(),
            draft.certificate(),
            draft.refined());
    state.plans().put(TableKey.ONLY, plan);
    decisions.accept(new Decision.Planned(plan));
  }
}
