package dev.ovenbird.line;

import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.model.Job;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Plans a line from its windows' summaries, and publishes the plan if it has changed. */
final class Replanner {

  /** These two keep a plan's record far below Kafka's size limit. */
  private static final int MOST_BATCHES = 2_000;

  private static final int MOST_WITNESSES = 500;

  /** What reading and planning one real job costs, in solver steps. */
  private static final int STEPS_PER_JOB = 40;

  /** The whole plan, however long, and the summaries that it was made from. */
  record Result(List<TentativeBatch> batches, List<Summary> summaries) {}

  private record Draft(List<TentativeBatch> batches, Certificate certificate, boolean refined) {}

  private final Turn turn;
  private final long steps;
  private final Optional<LinePlan> last;

  Replanner(Turn turn, long steps) {
    this.turn = turn;
    this.steps = steps;
    this.last = turn.ledger().plan();
  }

  Result replan() {
    boolean queueChanged = turn.agenda().queueChanged();
    turn.agenda().replanned();
    int topLevel = turn.floor().topLevel(turn.now());
    List<Summary> summaries =
        new ReleaseWindows(turn)
            .near().stream().filter(summary -> summary.level() <= topLevel).toList();
    Draft draft =
        summaries.isEmpty() ? new Draft(List.of(), Certificate.OF_NO_JOBS, false) : plan(summaries);
    publish(draft, queueChanged);
    return new Result(draft.batches(), summaries);
  }

  private Draft plan(List<Summary> summaries) {
    double epsilon = turn.policy().epsilon();
    if (summaries.stream().noneMatch(Summary::rounded)) {
      return fromRealJobs(speakers(summaries, Summary.Cell::job), epsilon, false);
    }
    boolean affordable = turn.ledger().agenda().waitingAbove(0) <= steps / STEPS_PER_JOB;
    // A refined plan does not fit the stand-ins, so going back to them would upset it.
    if (!affordable || last.filter(LinePlan::refined).isEmpty()) {
      Draft rounded = fromStandIns(summaries, epsilon);
      if (!affordable || rounded.certificate().certified()) {
        return rounded;
      }
    }
    return fromRealJobs(refined(summaries), epsilon, true);
  }

  private Draft fromRealJobs(List<QueuedJob> jobs, double epsilon, boolean refined) {
    var problem = new PlanningProblem(turn.floor(), jobs, turn.now());
    Solution solution = CalmSolver.solve(problem, lastBatches(), epsilon, steps);
    return new Draft(
        problem.envelopes(solution.plan()),
        certificate(solution.objective(), solution, solution.tolerance()),
        refined);
  }

  /** A plan for the stand-ins holds for the real jobs, and so does a bound from some of those. */
  private Draft fromStandIns(List<Summary> summaries, double epsilon) {
    var covers =
        new PlanningProblem(turn.floor(), speakers(summaries, Summary.Cell::cover), turn.now());
    var real =
        new PlanningProblem(turn.floor(), speakers(summaries, Summary.Cell::job), turn.now());
    // Each solve gets a share of ε; the rest is left for what rounding lost.
    Solution plan = CalmSolver.solve(covers, lastBatches(), epsilon / 2, steps / 2);
    Solution bound = Solver.solve(real.instance(), CalmSolver.options(epsilon / 4, steps / 2));
    return new Draft(
        covers.envelopes(plan.plan()),
        certificate(plan.objective(), bound, (long) (epsilon * real.horizon())),
        false);
  }

  private List<TentativeBatch> lastBatches() {
    return last.map(LinePlan::batches).orElse(List.of());
  }

  private static Certificate certificate(long objective, Solution bound, long tolerance) {
    List<String> witness = bound.witness().stream().limit(MOST_WITNESSES).map(Job::id).toList();
    return new Certificate(
        objective, bound.lowerBound(), tolerance, witness, bound.witness().size() - witness.size());
  }

  private static List<QueuedJob> speakers(
      List<Summary> summaries, Function<Summary.Cell, QueuedJob> choice) {
    List<QueuedJob> jobs = new ArrayList<>();
    for (Summary summary : summaries) {
      boolean hasShortest = false;
      for (Summary.Cell cell : summary.frontier()) {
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
  private List<QueuedJob> refined(List<Summary> summaries) {
    List<QueuedJob> jobs =
        speakers(summaries.stream().filter(each -> !each.rounded()).toList(), Summary.Cell::job);
    Map<Long, Set<Integer>> roundedLevels =
        summaries.stream()
            .filter(Summary::rounded)
            .collect(
                Collectors.groupingBy(
                    Summary::window, Collectors.mapping(Summary::level, Collectors.toSet())));
    var windows = new ReleaseWindows(turn);
    roundedLevels.forEach(
        (window, levels) ->
            windows.scan(
                window,
                job -> {
                  if (levels.contains(job.level())) {
                    jobs.add(job);
                  }
                  return true;
                }));
    return jobs;
  }

  private void publish(Draft draft, boolean queueChanged) {
    List<TentativeBatch> listed = draft.batches().stream().limit(MOST_BATCHES).toList();
    boolean changed =
        last.map(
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
            last.map(LinePlan::version).orElse(0L) + 1,
            turn.now(),
            listed,
            draft.batches().size() - listed.size(),
            draft.certificate(),
            draft.refined());
    turn.ledger().plans().put(TableKey.ONLY, plan);
    turn.tell(new Decision.Planned(plan));
  }
}
