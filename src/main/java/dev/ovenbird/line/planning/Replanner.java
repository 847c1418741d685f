package dev.ovenbird.line.planning;

import dev.ovenbird.line.queue.ReleaseWindows;
import dev.ovenbird.line.queue.WindowSummary;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.JobCounts;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.model.Job;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Plans a line from its windows' summaries. It stores nothing, so a failure leaves nothing half
 * done.
 */
public final class Replanner {

  /** Keeps a plan's record far below Kafka's size limit. */
  private static final int MAX_WITNESSES = 500;

  /** What reading and planning one real job costs, in solver steps. */
  private static final int STEPS_PER_JOB = 40;

  /** With rounded windows there are two solves. The rest of ε is left for what rounding loses. */
  private static final double PLAN_SHARE_OF_EPSILON = 0.5;

  private static final double BOUND_SHARE_OF_EPSILON = 0.25;

  /** For each of the two further solves that a gap before a firm batch can call for. */
  private static final double GAP_SHARE_OF_STEPS = 0.25;

  /**
   * The outcome of a replan.
   *
   * @param batches the whole plan, however long
   * @param refined it was made from the real jobs of rounded windows, not their stand-ins
   * @param lateUnplanned how many of the jobs that it leaves out are late already
   * @param summaries those of the planned jobs
   */
  public record Result(
      List<TentativeBatch> batches,
      Certificate certificate,
      boolean refined,
      JobCounts jobs,
      long lateUnplanned,
      List<WindowSummary> summaries) {}

  private record Draft(List<TentativeBatch> batches, Certificate certificate, boolean refined) {}

  private final LineState state;
  private final LineStatusDraft status;
  private final ReleaseWindows queue;
  private final long steps;

  public Replanner(LineState state, LineStatusDraft status, ReleaseWindows queue, long steps) {
    this.state = state;
    this.status = status;
    this.queue = queue;
    this.steps = steps;
  }

  public Result replan(long now) {
    int topLevel = state.pool().topLevel(now);
    List<WindowSummary> plannable = new ArrayList<>();
    List<WindowSummary> blocked = new ArrayList<>();
    for (WindowSummary summary : queue.withinLookAhead(now)) {
      (summary.level() <= topLevel ? plannable : blocked).add(summary);
    }
    Draft draft =
        plannable.isEmpty()
            ? new Draft(List.of(), Certificate.OF_NO_JOBS, false)
            : plan(plannable, now);
    JobCounts jobs = count(plannable, topLevel);
    long lateUnplanned = 0;
    if (jobs.blocked() + jobs.beyondLookAhead() > 0) {
      var late = new LateUnplannedJobs(queue, blocked, topLevel, now);
      lateUnplanned = late.count();
      status.replanBy(late.recountAt());
    }
    return new Result(
        draft.batches(), draft.certificate(), draft.refined(), jobs, lateUnplanned, plannable);
  }

  private JobCounts count(List<WindowSummary> plannable, int topLevel) {
    LineStatus current = status.current();
    long planned = plannable.stream().mapToLong(WindowSummary::jobs).sum();
    long blocked = current.waitingAbove(topLevel);
    return new JobCounts(planned, blocked, current.waitingJobs() - planned - blocked);
  }

  private Draft plan(List<WindowSummary> summaries, long now) {
    double epsilon = state.policy().epsilon();
    if (summaries.stream().noneMatch(WindowSummary::rounded)) {
      return fromRealJobs(representatives(summaries, WindowSummary.Cell::job), epsilon, false, now);
    }
    boolean affordable = status.current().waitingJobs() <= steps / STEPS_PER_JOB;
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
        certificate(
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
        certificate(
            plan.objective(), allowingForGaps(bound, real, now), (long) (epsilon * real.horizon())),
        false);
  }

  private PlanningProblem problem(List<QueuedJob> jobs, long now) {
    MachinePool pool = state.pool();
    return new PlanningProblem(pool, new MachineAvailability(pool, now)::freeAt, jobs, now);
  }

  private Solution allowingForGaps(Solution solved, PlanningProblem problem, long now) {
    double epsilon = state.policy().epsilon() * BOUND_SHARE_OF_EPSILON;
    SolveOptions options = CalmSolver.options(epsilon, (long) (steps * GAP_SHARE_OF_STEPS));
    return GapAwareBound.of(solved, problem, state.pool(), options, now);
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
}
