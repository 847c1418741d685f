package dev.ovenbird.model;

import java.util.Collections;
import java.util.List;

/**
 * Jobs and the machines that share them.
 *
 * @param jobs in any order
 * @param ready when each machine is first free, from the least capable to the most
 */
public record Instance(List<Job> jobs, List<Long> ready) {

  public Instance {
    jobs = List.copyOf(jobs);
    ready = List.copyOf(ready);
    if (ready.isEmpty()) {
      throw new IllegalArgumentException("an instance needs at least one machine");
    }
    for (long time : ready) {
      if (time < 0 || time > Job.MAX_TIME) {
        throw new IllegalArgumentException(
            "a ready time is %d, but must be from 0 to %d".formatted(time, Job.MAX_TIME));
      }
    }
    for (Job job : jobs) {
      if (job.minMachine() > ready.size()) {
        throw new IllegalArgumentException(
            "job %s needs machine %d, but there are %d"
                .formatted(job.id(), job.minMachine(), ready.size()));
      }
    }
  }

  /** Jobs on machines that are all free from the origin. */
  public static Instance of(List<Job> jobs, int machines) {
    return new Instance(jobs, Collections.nCopies(machines, 0L));
  }

  public int machines() {
    return ready.size();
  }

  /** The due date of a job that has none: the latest of the others, or 0. Reads every job. */
  public long blankDue() {
    long latest = Long.MIN_VALUE;
    for (Job job : jobs) {
      latest = Math.max(latest, job.due().orElse(Long.MIN_VALUE));
    }
    return latest == Long.MIN_VALUE ? 0 : latest;
  }

  /** Whether any job has a due date. */
  public boolean dated() {
    for (Job job : jobs) {
      if (job.due().isPresent()) {
        return true;
      }
    }
    return false;
  }
}
