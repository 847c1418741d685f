package dev.ovenbird.model;

import java.util.List;

/** Jobs that enter one machine together and leave it together. Machines count from 1. */
public record Batch(int machine, long start, long end, List<Job> jobs) {

  public Batch {
    jobs = List.copyOf(jobs);
  }
}
