package dev.ovenbird.line.view;

import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import java.util.List;
import java.util.Map;

/**
 * The front of a line's queue, set against its plan.
 *
 * @param complete false when the queue is longer than what was read
 * @param planned the jobs of each tentative batch
 * @param late jobs planned to miss their due date, the latest first
 * @param blocked jobs that no present machine may run
 */
public record QueueView(
    boolean complete,
    Map<TentativeBatch, List<QueuedJob>> planned,
    List<Late> late,
    List<QueuedJob> blocked) {

  /** A job whose planned finish plus delivery is {@code lateness} past its due date. */
  public record Late(QueuedJob job, long finish, long lateness) {}
}
