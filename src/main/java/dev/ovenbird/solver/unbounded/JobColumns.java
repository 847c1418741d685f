package dev.ovenbird.solver.unbounded;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.solver.core.Rows;
import java.util.Arrays;
import java.util.Comparator;

/**
 * An instance as columns, one row a job. Rows rise by release, then length, tail, level and id, so
 * nothing that works on them can depend on the order in which the jobs came. Machines count from 0.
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

  private JobColumns(
      Job[] jobs, long[] release, long[] length, long[] tail, int[] level, long[] ready) {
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
    long blankDue = instance.blankDue();
    for (int row = 0; row < jobs.length; row++) {
      Job job = jobs[row];
      release[row] = job.release();
      length[row] = job.processing();
      tail[row] = job.delivery() - job.due().orElse(blankDue);
      level[row] = job.minMachine() - 1;
      levelKey[row] = level[row];
    }
    long[] ready = instance.ready().stream().mapToLong(Long::longValue).toArray();
    JobColumns problem =
        new JobColumns(jobs, release, length, tail, level, ready)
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
        ready);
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
