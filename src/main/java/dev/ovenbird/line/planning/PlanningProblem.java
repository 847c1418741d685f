package dev.ovenbird.line.planning;

import dev.ovenbird.line.input.LineSpec.Machine;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;

/**
 * A line at one moment in the solver's terms, and the way back: the present is the origin, and the
 * present machines are numbered by level.
 */
final class PlanningProblem {

  private final long now;
  private final List<QueuedJob> waiting;
  private final List<Machine> machines;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Instance instance;

  /** {@code freeAt} tells by machine id when it is next free, which is not before now. */
  PlanningProblem(
      MachinePool pool, ToLongFunction<String> freeAt, List<QueuedJob> waiting, long now) {
    this.now = now;
    this.waiting = waiting;
    machines =
        pool.spec().machines().stream().filter(each -> pool.present(each.id(), now)).toList();

    List<Long> ready = new ArrayList<>();
    int[] firstAtLevel = new int[machines.get(machines.size() - 1).level() + 1];
    int level = 0;
    for (Machine machine : machines) {
      ready.add(freeAt.applyAsLong(machine.id()) - now);
      numbers.put(machine.id(), ready.size());
      while (level < machine.level()) {
        firstAtLevel[++level] = ready.size();
      }
    }
    Policy policy = pool.policy();
    List<Job> jobs = new ArrayList<>(waiting.size());
    for (QueuedJob job : waiting) {
      long due = job.due().orElse(policy.dueWithoutDate(job.window(), now));
      jobs.add(
          new Job(
              job.id(),
              Math.max(0, job.release() - now),
              job.processing(),
              job.delivery(),
              firstAtLevel[job.level()],
              OptionalLong.of(due - now)));
    }
    instance = new Instance(jobs, ready);
  }

  /** Its jobs are in the order of {@link #waiting}. */
  Instance instance() {
    return instance;
  }

  List<QueuedJob> waiting() {
    return waiting;
  }

  /** The present machines, in the solver's order. */
  List<Machine> machines() {
    return machines;
  }

  /** When a present machine is next free. */
  long freeAt(Machine machine) {
    return now + instance.ready().get(number(machine.id()) - 1);
  }

  /** The largest release + processing, of which ε is a share. */
  long horizon() {
    return instance.jobs().stream()
        .mapToLong(job -> job.release() + job.processing())
        .max()
        .orElse(0);
  }

  List<TentativeBatch> tentativeBatches(Plan plan) {
    List<TentativeBatch> batches = new ArrayList<>();
    for (Batch batch : plan.batches()) {
      Machine machine = machines.get(batch.machine() - 1);
      batches.add(
          new TentativeBatch(
              machine.id(), machine.level(), now + batch.start(), now + batch.end()));
    }
    return batches;
  }

  /** The batch that runs these jobs in a tentative batch's key, no longer than they need. */
  Batch batch(TentativeBatch tentative, List<Job> jobs) {
    long start = tentative.start() - now;
    long length = jobs.stream().mapToLong(Job::processing).max().orElseThrow();
    return new Batch(number(tentative.machineId()), start, start + length, jobs);
  }

  private int number(String machineId) {
    return Objects.requireNonNull(numbers.get(machineId));
  }
}
