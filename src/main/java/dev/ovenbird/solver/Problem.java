package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import java.util.Arrays;
import java.util.Comparator;

/**
 * An instance as columns, one row a job. Rows rise by release, then length, tail, level and id, so
 * nothing that works on them can depend on the order in which the jobs came. Machines count from 0.
 */
final class Problem {

  final int size;
  final Job[] jobs;
  final long[] release;
  final long[] length;

  /** Delivery − due: what a job adds to its completion in the objective. */
  final long[] tail;

  /** The lowest machine that may run the job. */
  final int[] level;

  final int machines;
  final long[] ready;

  private Problem(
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

  static Problem of(Instance instance) {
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
    long[] ready = new long[instance.machines()];
    for (int machine = 0; machine < ready.length; machine++) {
      ready[machine] = instance.ready().get(machine);
    }
    Problem problem =
        new Problem(jobs, release, length, tail, level, ready)
            .select(Rows.sortedBy(release, length, tail, levelKey));
    problem.sortTwinsById();
    return problem;
  }

  /** The given rows, which must rise, on the same machines. */
  Problem select(int[] rows) {
    Job[] picked = new Job[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = jobs[rows[i]];
    }
    return new Problem(
        picked,
        Rows.pick(release, rows),
        Rows.pick(length, rows),
        Rows.pick(tail, rows),
        Rows.pick(level, rows),
        ready);
  }

  /** For each level, when the first machine that may run it is ready. */
  long[] readyByLevel() {
    long[] earliest = ready.clone();
    for (int machine = machines - 2; machine >= 0; machine--) {
      earliest[machine] = Math.min(earliest[machine], earliest[machine + 1]);
    }
    return earliest;
  }

  private void sortTwinsById() {
    int from = 0;
    for (int row = 1; row <= size; row++) {
      if (row == size
          || release[row] != release[from]
          || length[row] != length[from]
          || tail[row] != tail[from]
          || level[row] != level[from]) {
        if (row - from > 1) {
          Arrays.sort(jobs, from, row, new ById());
        }
        from = row;
      }
    }
  }

  private static final class ById implements Comparator<Job> {
    @Override
    public int compare(Job one, Job other) {
      return one.id().compareTo(other.id());
    }
  }
}
