package dev.ovenbird.sim;

import java.util.List;

/** What a controller needs to know of an assignment, or of one part of it. Times are the line's. */
public record AssignedBatch(
    String machineId, String batchId, long start, long end, List<String> jobIds) {

  public AssignedBatch {
    jobIds = List.copyOf(jobIds);
  }
}
