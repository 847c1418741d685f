package dev.ovenbird.line;

import dev.ovenbird.line.input.LineSpec.Machine;
import dev.ovenbird.line.ledger.Envelope;
import dev.ovenbird.line.ledger.Timetable;
import dev.ovenbird.line.ledger.Waiting;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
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
final class Refit {

  /** With more new batches than this, the last plan is not worth saving. */
  private static final int MOST_NEW_BATCHES = 200;

  private final Problem problem;
  private final Map<Machine, List<Envelope>> lanes = new LinkedHashMap<>();
  private final Timetable timetable;

  private Refit(List<Envelope> last, Problem problem) {
    this.problem = problem;
    Map<String, List<Envelope>> old =
        last.stream().collect(Collectors.groupingBy(Envelope::machineId));
    for (Machine machine : problem.machines()) {
      List<Envelope> lane = new ArrayList<>();
      long free = problem.freeAt(machine);
      for (Envelope batch : old.getOrDefault(machine.id(), List.of())) {
        long start = Math.max(free, batch.start());
        free = start + batch.length();
        lane.add(new Envelope(machine.id(), machine.level(), start, free));
      }
      lanes.put(machine, lane);
    }
    timetable = new Timetable(lanes.values().stream().flatMap(List::stream).toList());
  }

  static Optional<Plan> of(List<Envelope> last, Problem problem) {
    if (last.isEmpty()) {
      return Optional.empty();
    }
    var refit = new Refit(last, problem);
    return refit.makeRoom() ? Optional.of(refit.plan()) : Optional.empty();
  }

  /** Opens a batch for each job that fits none, the longest first, as it may carry the others. */
  private boolean makeRoom() {
    List<Waiting> homeless =
        problem.waiting().stream()
            .filter(job -> timetable.batchOf(job).isEmpty())
            .sorted(
                Comparator.comparingLong(Waiting::processing)
                    .thenComparingLong(Waiting::release)
                    .reversed()
                    .thenComparing(Waiting::id))
            .toList();
    int opened = 0;
    for (Waiting job : homeless) {
      if (timetable.batchOf(job).isEmpty()) {
        if (++opened > MOST_NEW_BATCHES) {
          return false;
        }
        open(job);
      }
    }
    return true;
  }

  /** Takes the earliest gap that is long enough, on the least capable machine that has it. */
  private void open(Waiting job) {
    record Gap(List<Envelope> lane, int position, Envelope batch) {}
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
          var batch = new Envelope(machine.id(), machine.level(), start, start + job.processing());
          gaps.add(new Gap(lane, position, batch));
        });
    Gap gap = gaps.stream().min(Comparator.comparingLong(each -> each.batch.start())).orElseThrow();
    gap.lane.add(gap.position, gap.batch);
    timetable.add(gap.batch);
  }

  private Plan plan() {
    Map<Envelope, List<Job>> loads = new HashMap<>();
    List<Job> jobs = problem.instance().jobs();
    for (int i = 0; i < jobs.size(); i++) {
      Envelope batch = timetable.batchOf(problem.waiting().get(i)).orElseThrow();
      loads.computeIfAbsent(batch, unused -> new ArrayList<>()).add(jobs.get(i));
    }
    List<Batch> batches = new ArrayList<>();
    loads.forEach((envelope, load) -> batches.add(problem.batch(envelope, load)));
    return new Plan(batches);
  }
}
