package dev.ovenbird.model;

import java.math.BigDecimal;
import java.util.List;

/**
 * Jobs that enter one machine together and leave it together.
 *
 * @param machine its position among the machines, counted from 1
 * @param start when processing starts
 * @param setup how long the machine is set up, directly before the start
 */
public record Batch(int machine, long start, long end, List<Job> jobs, long setup) {

  public Batch {
    jobs = List.copyOf(jobs);
  }

  /** A batch that needs no set-up. */
  public Batch(int machine, long start, long end, List<Job> jobs) {
    this(machine, start, end, jobs, 0);
  }

  /** The family of its jobs. */
  public String family() {
    return jobs.isEmpty() ? Job.NO_FAMILY : jobs.get(0).family();
  }

  /** The room that its jobs take together. */
  public BigDecimal size() {
    ExactSum sum = new ExactSum();
    for (Job job : jobs) {
      sum.add(Sizes.millionths(job.size()));
    }
    return Sizes.ofMillionths(sum.total());
  }
}
