package dev.ovenbird.bench.solver;

import com.google.ortools.Loader;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import dev.ovenbird.bench.solver.CpSatModel.Slot;
import dev.ovenbird.bench.solver.CpSatModel.Task;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.solver.ShopFloorRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * OR-Tools CP-SAT on every core. It is given the kernel, the single-job bound and the shop-floor
 * rule's objective for nothing, and only its time inside the native solver counts.
 */
final class CpSatPeer {

  private static final int JOBS_A_ROUND = 5;

  /** Time is in milliseconds, and the limit if the run was not certified. */
  record Result(double millis, boolean certified, long objective, long bound) {}

  private final Instance instance;
  private final Terms terms;
  private final LongUnaryOperator tolerance;
  private final List<Task> kernel;
  private final long ruleObjective;

  CpSatPeer(Instance instance, Terms terms) {
    Loader.loadNativeLibraries();
    this.instance = instance;
    this.terms = terms;
    tolerance = terms.tolerance(instance);
    long blankDue = instance.blankDue();
    List<Task> tasks =
        instance.jobs().stream()
            .map(
                job ->
                    new Task(
                        job.release(),
                        job.processing(),
                        job.delivery() - job.due().orElse(blankDue),
                        job.minMachine() - 1))
            .distinct()
            .toList();
    kernel =
        tasks.stream()
            .filter(task -> tasks.stream().noneMatch(by -> by.carries(task) && !by.equals(task)))
            .sorted(Comparator.comparingLong(Task::alone).reversed())
            .toList();
    ruleObjective = Outcome.of(instance, ShopFloorRule.plan(instance)).objective();
  }

  int kernelSize() {
    return kernel.size();
  }

  Result onWholeKernel() {
    return solveFrom(kernel.size());
  }

  /** Starts with a few jobs, and each round adds those that its plan serves worst. */
  Result fewAtATime() {
    return solveFrom(Math.min(JOBS_A_ROUND, kernel.size()));
  }

  private Result solveFrom(int firstJobs) {
    List<Task> chosen = new ArrayList<>(kernel.subList(0, firstJobs));
    long bound = kernel.get(0).alone();
    long best = ruleObjective;
    double seconds = 0;
    while (seconds < terms.seconds()) {
      CpSatModel model = new CpSatModel(chosen, instance.machines(), bound, best);
      CpSolver solver = solver(terms.seconds() - seconds, bound);
      CpSolverStatus status = solver.solve(model.model);
      seconds += solver.wallTime();
      if (status == CpSolverStatus.UNKNOWN) {
        break;
      }
      if (status != CpSolverStatus.OPTIMAL && status != CpSolverStatus.FEASIBLE) {
        throw new IllegalStateException("CP-SAT says " + status);
      }
      List<Slot> batches = model.batches(solver);
      List<Task> worstFirst = new ArrayList<>(kernel);
      worstFirst.sort(Comparator.comparingLong((Task task) -> value(task, batches)).reversed());
      bound = Math.max(bound, Math.round(solver.bestObjectiveBound()));
      best = Math.min(best, value(worstFirst.get(0), batches));
      if (best - bound <= tolerance.applyAsLong(bound)) {
        return new Result(1000 * seconds, true, best, bound);
      }
      long reached = Math.round(solver.objectiveValue());
      worstFirst.stream()
          .filter(task -> value(task, batches) > reached)
          .limit(JOBS_A_ROUND)
          .forEach(chosen::add);
    }
    return new Result(1000 * terms.seconds(), false, best, bound);
  }

  private CpSolver solver(double seconds, long bound) {
    CpSolver solver = new CpSolver();
    solver
        .getParameters()
        .setNumWorkers(Runtime.getRuntime().availableProcessors())
        .setMaxTimeInSeconds(seconds)
        .setAbsoluteGapLimit((double) tolerance.applyAsLong(bound))
        // CP-SAT divides the gap by the objective, and the tolerance is a share of the bound.
        .setRelativeGapLimit(instance.dated() ? 0 : terms.epsilon() / (1 + terms.epsilon()));
    return solver;
  }

  /** What a job adds to the objective in its best batch; the most there is if it fits none. */
  private static long value(Task task, List<Slot> batches) {
    return batches.stream()
        .filter(batch -> batch.machine() >= task.level() && batch.start() >= task.release())
        .filter(batch -> batch.end() - batch.start() >= task.length())
        .mapToLong(batch -> batch.end() + task.tail())
        .min()
        .orElse(Long.MAX_VALUE);
  }
}
