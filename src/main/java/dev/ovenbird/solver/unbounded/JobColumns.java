package dev.ovenbird.solver.unbounded;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.core.Rows;
import dev.ovenbird.solver.core.Times;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * An instance as columns, one row a job. Rows rise by release, then length, tail, level and id, so
 * nothing that works on them can depend on the order in which the jobs came. Machines count from 0,
 * in the order of their levels.
 */
public final class JobColumns {

  public final int size;
  public final Job[] jobs;
  public final long[] release;
  public final long[] length;

  /** Delivery − due: what a job adds to its completion in the objective. */
  public final long[] tail;

  /** The lowest machine that may run the job. */
  public final int[] level;

  public final int machines;
  public final long[] ready;

  /** Of each machine in the instance, counted from 0. */
  private final int[] positions;

  private JobColumns(
      Job[] jobs,
      long[] release,
      long[] length,
      long[] tail,
      int[] level,
      long[] ready,
      int[] positions) {
    this.positions = positions;
    this.size = jobs.length;
    this.jobs = jobs;
    this.release = release;
    this.length = length;
    this.tail = tail;
    this.level = level;
    this.machines = ready.length;
    this.ready = ready;
  }

  public static JobColumns of(Instance instance) {
    Job[] jobs = instance.jobs().toArray(new Job[0]);
    long[] release = new long[jobs.length];
    long[] length = new long[jobs.length];
    long[] tail = new long[jobs.length];
    int[] level = new int[jobs.length];
    long[] levelKey = new long[jobs.length];
    List<Machine> machines = instance.equipment().machines();
    int[] positions = Rows.sortedBy(machines.stream().mapToLong(Machine::level).toArray());
    // Twice the level, so that a search for an odd number finds the first of several equal
    // machines.
    long[] doubled =
        Arrays.stream(positions)
            .mapToLong(position -> 2L * machines.get(position).level())
            .toArray();
    long blankDue = instance.blankDue();
    for (int row = 0; row < jobs.length; row++) {
      Job job = jobs[row];
      release[row] = job.release();
      length[row] = job.processing();
      tail[row] = job.delivery() - job.due().orElse(blankDue);
      level[row] = -Arrays.binarySearch(doubled, 2L * job.minMachine() - 1) - 1;
      levelKey[row] = level[row];
    }
    long[] ready =
        Arrays.stream(positions).mapToLong(position -> machines.get(position).ready()).toArray();
    JobColumns problem =
        new JobColumns(jobs, release, length, tail, level, ready, positions)
            .select(Rows.sortedBy(release, length, tail, levelKey));
    problem.sortEqualJobsById();
    return problem;
  }

  /** The given rows, which must rise, on the same machines. */
  public JobColumns select(int[] rows) {
    Job[] picked = new Job[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = jobs[rows[i]];
    }
    return new JobColumns(
        picked,
        Rows.pick(release, rows),
        Rows.pick(length, rows),
        Rows.pick(tail, rows),
        Rows.pick(level, rows),
        ready,
        positions);
  }

  /** Whether the instance lists its machines from the least capable to the most. */
  public boolean inTableOrder() {
    return Arrays.equals(positions, Rows.upTo(machines));
  }

  /** A plan's batches without their jobs, in the plan's order. */
  public BatchColumns batchesOf(Plan plan) {
    int[] machineAt = new int[machines];
    for (int machine = 0; machine < machines; machine++) {
      machineAt[positions[machine]] = machine;
    }
    BatchColumns batches = new BatchColumns();
    plan.batches()
        .forEach(batch -> batches.add(machineAt[batch.machine() - 1], batch.start(), batch.end()));
    return batches;
  }

  /** The way back, for one batch. */
  public Batch batch(BatchColumns batches, int batch, List<Job> members) {
    return new Batch(
        positions[batches.machine[batch]] + 1, batches.start[batch], batches.end[batch], members);
  }

  /**
   * Every batch that starts as early as it can ends, with any tail added, on a multiple of this.
   */
  long timeUnit() {
    return Times.unitOf(0, ready, release, length, tail);
  }

  /** The largest release + processing. */
  public long horizon() {
    long horizon = 0;
    for (int job = 0; job < size; job++) {
      horizon = Math.max(horizon, release[job] + length[job]);
    }
    return horizon;
  }

  /** For each level, when the first machine that may run it is ready. */
  public long[] readyByLevel() {
    long[] earliest = ready.clone();
    for (int machine = machines - 2; machine >= 0; machine--) {
      earliest[machine] = Math.min(earliest[machine], earliest[machine + 1]);
    }
    return earliest;
  }

  private void sortEqualJobsById() {
    int from = 0;
    for (int row = 1; row <= size; row++) {
      if (row == size
          || release[row] != release[from]
          || length[row] != length[from]
          || tail[row] != tail[from]
          || level[row] != level[from]) {
        if (row - from > 1) {
          Arrays.sort(jobs, from, row, Comparator.comparing(Job::id));
        }
        from = row;
      }
    }
  }
}
