package dev.ovenbird.line.planning;

import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.line.state.TentativeBatchFinder;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.Plan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Fits the jobs of now into the last plan, for the solver to keep if it is still good enough. An
 * old batch moves only where its machine is busy for longer than was planned.
 */
final class UnboundedRefit {

  /** With more new batches than this, the last plan is not worth saving. */
  private static final int MAX_NEW_BATCHES = 200;

  private final PlanningProblem problem;
  private final Map<Machine, List<TentativeBatch>> lanes = new LinkedHashMap<>();
  private final TentativeBatchFinder finder;

  private UnboundedRefit(List<TentativeBatch> last, PlanningProblem problem) {
    this.problem = problem;
    Map<String, List<TentativeBatch>> old =
        last.stream().collect(Collectors.groupingBy(TentativeBatch::machineId));
    for (Machine machine : problem.machines()) {
      List<TentativeBatch> lane = new ArrayList<>();
      long free = problem.freeAt(machine);
      for (TentativeBatch batch : old.getOrDefault(machine.id(), List.of())) {
        long start = Math.max(free, batch.start());
        free = start + batch.length();
        lane.add(new TentativeBatch(machine.id(), machine.level(), start, free));
      }
      lanes.put(machine, lane);
    }
    finder = new TentativeBatchFinder(lanes.values().stream().flatMap(List::stream).toList());
  }

  static Optional<Plan> of(List<TentativeBatch> last, PlanningProblem problem) {
    if (last.isEmpty()) {
      return Optional.empty();
    }
    var refit = new UnboundedRefit(last, problem);
    return refit.makeRoom() ? Optional.of(refit.plan()) : Optional.empty();
  }

  /**
   * Opens a batch for each job that fits none, the longest first, as it may have room for the
   * others.
   */
  private boolean makeRoom() {
    List<QueuedJob> unplaced =
        problem.waiting().stream()
            .filter(job -> finder.batchOf(job).isEmpty())
            .sorted(
                Comparator.comparingLong(QueuedJob::processing)
                    .thenComparingLong(QueuedJob::release)
                    .reversed()
                    .thenComparing(QueuedJob::id))
            .toList();
    int opened = 0;
    for (QueuedJob job : unplaced) {
      if (finder.batchOf(job).isEmpty()) {
        if (++opened > MAX_NEW_BATCHES) {
          return false;
        }
        open(job);
      }
    }
    return true;
  }

  /** Takes the earliest gap that is long enough, on the least capable machine that has it. */
  private void open(QueuedJob job) {
    record Gap(List<TentativeBatch> lane, int position, TentativeBatch batch) {}
    List<Gap> gaps = new ArrayList<>();
    lanes.forEach(
        (machine, lane) -> {
          if (machine.level() < job.level()) {
            return;
          }
          long start = Math.max(problem.freeAt(machine), job.release());
          int position = 0;
          while (position < lane.size() && lane.get(position).start() < start + job.processing()) {
            start = Math.max(start, lane.get(position++).end());
          }
          var batch =
              new TentativeBatch(machine.id(), machine.level(), start, start + job.processing());
          gaps.add(new Gap(lane, position, batch));
        });
    Gap gap = gaps.stream().min(Comparator.comparingLong(each -> each.batch.start())).orElseThrow();
    gap.lane.add(gap.position, gap.batch);
    finder.add(gap.batch);
  }

  private Plan plan() {
    Map<TentativeBatch, List<Job>> members = new HashMap<>();
    List<Job> jobs = problem.instance().jobs();
    for (int i = 0; i < jobs.size(); i++) {
      TentativeBatch batch = finder.batchOf(problem.waiting().get(i)).orElseThrow();
      members.computeIfAbsent(batch, unused -> new ArrayList<>()).add(jobs.get(i));
    }
    List<Batch> batches = new ArrayList<>();
    members.forEach((batch, ofBatch) -> batches.add(problem.batch(batch, ofBatch)));
    return new Plan(batches);
  }
}
