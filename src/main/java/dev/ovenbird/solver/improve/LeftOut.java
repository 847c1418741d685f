package dev.ovenbird.solver.improve;

import dev.ovenbird.solver.plant.JobGroup;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Jobs that are in no batch for now.
 *
 * @param jobs each in a group of its own
 * @param penalty what it costs to leave a job out
 */
record LeftOut(List<JobGroup> jobs, IntToDoubleFunction penalty) {

  /** No job is out, and none may be. */
  static final LeftOut FORBIDDEN = new LeftOut(List.of(), job -> Double.POSITIVE_INFINITY);

  /** A batch that is moved whole is never left out. */
  double penaltyOf(JobGroup group) {
    return group.count == 1 ? penalty.applyAsDouble(group.job) : Double.POSITIVE_INFINITY;
  }
}
