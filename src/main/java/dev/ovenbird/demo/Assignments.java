package dev.ovenbird.demo;

import dev.ovenbird.events.Assignment;
import dev.ovenbird.sim.AssignedBatch;

/** Reads the service's assignments for a simulated machine. */
final class Assignments {

  private Assignments() {}

  static AssignedBatch batch(Assignment record) {
    return new AssignedBatch(
        record.getMachineId(),
        record.getBatchId(),
        record.getStart().toEpochMilli(),
        record.getEnd().toEpochMilli(),
        record.getJobIds());
  }
}
