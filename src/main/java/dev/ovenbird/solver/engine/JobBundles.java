package dev.ovenbird.solver.engine;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.unbounded.JobColumns;
import dev.ovenbird.solver.unbounded.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Makes a schedule with huge batches small enough to improve. The jobs of a batch that are alike in
 * release, length and tail become one <em>bundle</em>: a job that carries them all.
 */
final class JobBundles {

  /** Into how many ranges a batch's releases, lengths and tails are each cut. */
  private static final int RANGES = 4;

  private static final int RELEASE = 0;
  private static final int LENGTH = 1;
  private static final int TAIL = 2;

  /** The largest values of a bundle's jobs, and the sum of their late costs. */
  private static final class Bundle {
    final long[] most = {0, 0, Long.MIN_VALUE};
    int level = 1;
    double lateCost;
  }

  private JobBundles() {}

  /** The schedule's batches, with bundles in place of their jobs. It has the same objective. */
  static Plan of(Instance instance, Schedule schedule) {
    JobColumns jobs = schedule.problem();
    int[] batchOf = schedule.batchOf();
    int batches = schedule.batches().size;
    long[][] columns = {jobs.release, jobs.length, jobs.tail};
    int[] cell = new int[jobs.size];
    for (long[] column : columns) {
      long[] least = new long[batches];
      long[] most = new long[batches];
      Arrays.fill(least, Long.MAX_VALUE);
      Arrays.fill(most, Long.MIN_VALUE);
      for (int job = 0; job < jobs.size; job++) {
        least[batchOf[job]] = Math.min(least[batchOf[job]], column[job]);
        most[batchOf[job]] = Math.max(most[batchOf[job]], column[job]);
      }
      for (int job = 0; job < jobs.size; job++) {
        long width = (most[batchOf[job]] - least[batchOf[job]]) / RANGES + 1;
        cell[job] = RANGES * cell[job] + (int) ((column[job] - least[batchOf[job]]) / width);
      }
    }
    Bundle[][] bundles = new Bundle[batches][RANGES * RANGES * RANGES];
    for (int job = 0; job < jobs.size; job++) {
      Bundle[] own = bundles[batchOf[job]];
      if (own[cell[job]] == null) {
        own[cell[job]] = new Bundle();
      }
      Bundle bundle = own[cell[job]];
      for (int column = 0; column < columns.length; column++) {
        bundle.most[column] = Math.max(bundle.most[column], columns[column][job]);
      }
      bundle.level = Math.max(bundle.level, jobs.jobs[job].minMachine());
      bundle.lateCost += jobs.jobs[job].lateCost();
    }
    boolean dated = instance.dated();
    List<Batch> plan = new ArrayList<>();
    for (int batch = 0; batch < batches; batch++) {
      List<Job> members = new ArrayList<>();
      for (Bundle bundle : bundles[batch]) {
        if (bundle != null) {
          members.add(asJob(batch + "." + members.size(), bundle, dated, jobs.size));
        }
      }
      plan.add(jobs.batch(schedule.batches(), batch, members));
    }
    return new Plan(plan);
  }

  private static Job asJob(String id, Bundle bundle, boolean dated, int jobCount) {
    long tail = bundle.most[TAIL];
    long delivery = Math.max(0, Math.min(tail, Job.MAX_TIME));
    Job job = new Job(id, bundle.most[RELEASE], bundle.most[LENGTH], delivery, bundle.level);
    // Only the ratios of late costs matter, and their sums must stay within the limit.
    return dated ? job.dueAt(delivery - tail).withLateCost(bundle.lateCost / jobCount) : job;
  }
}
