package dev.ovenbird.solver.plant;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of one batch, without a machine or a time. It is an immutable list in which each link
 * sums up the rest, so adding a job takes constant time and undoing that takes none.
 */
public final class JobGroup {

  public final int job;
  public final @Nullable JobGroup rest;
  public final int count;
  public final int family;

  /** What the batch leaves its machine set up for. */
  public final int state;

  // The largest of its jobs'.
  public final long release;
  public final long length;
  public final long tail;

  /** The smallest of its jobs'. */
  public final long maxLength;

  public final long size;

  /** Size × length, summed over its jobs. */
  public final double volume;

  /** A job in front of some others. The caller has made sure that they go together. */
  public JobGroup(PlantColumns plant, int job, @Nullable JobGroup rest) {
    this.job = job;
    this.rest = rest;
    family = plant.family[job];
    state = plant.setups.stateOf(family);
    double own = (double) plant.size[job] * plant.length[job];
    if (rest == null) {
      count = 1;
      release = plant.release[job];
      length = plant.length[job];
      tail = plant.tail[job];
      maxLength = plant.maxLength[job];
      size = plant.size[job];
      volume = own;
    } else {
      count = rest.count + 1;
      release = Math.max(rest.release, plant.release[job]);
      length = Math.max(rest.length, plant.length[job]);
      tail = Math.max(rest.tail, plant.tail[job]);
      maxLength = Math.min(rest.maxLength, plant.maxLength[job]);
      size = rest.size + plant.size[job];
      volume = rest.volume + own;
    }
  }

  /** The group of one or more jobs. */
  public static JobGroup of(PlantColumns plant, int[] jobs) {
    JobGroup group = new JobGroup(plant, jobs[0], null);
    for (int i = 1; i < jobs.length; i++) {
      group = new JobGroup(plant, jobs[i], group);
    }
    return group;
  }

  /** Whether family, capacity and longest stays let the two share a batch. */
  public boolean canShareWith(JobGroup other, long capacity) {
    return family == other.family
        && size + other.size <= capacity
        && length <= other.maxLength
        && other.length <= maxLength;
  }

  public boolean mayRunOn(PlantColumns plant, int machine) {
    for (JobGroup link = this; link != null; link = link.rest) {
      if (!plant.mayRun(machine, link.job)) {
        return false;
      }
    }
    return size <= plant.capacity[machine];
  }

  public JobGroup with(PlantColumns plant, JobGroup others) {
    JobGroup merged = this;
    for (JobGroup link = others; link != null; link = link.rest) {
      merged = new JobGroup(plant, link.job, merged);
    }
    return merged;
  }

  /** The jobs that pass a test, or null if none does. Each is tested once. */
  public @Nullable JobGroup filter(PlantColumns plant, IntPredicate keep) {
    JobGroup kept = null;
    for (JobGroup link = this; link != null; link = link.rest) {
      if (keep.test(link.job)) {
        kept = new JobGroup(plant, link.job, kept);
      }
    }
    return kept;
  }

  /** The weighted tardiness of its jobs if the batch ends at the given time. */
  public double tardiness(PlantColumns plant, long end) {
    double sum = 0;
    for (JobGroup link = this; link != null && end + link.tail > 0; link = link.rest) {
      sum += plant.lateCost[link.job] * Math.max(0, end + plant.tail[link.job]);
    }
    return sum;
  }

  public int[] jobs() {
    int[] jobs = new int[count];
    for (JobGroup link = this; link != null; link = link.rest) {
      jobs[link.count - 1] = link.job;
    }
    return jobs;
  }
}
