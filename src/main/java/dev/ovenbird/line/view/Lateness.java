package dev.ovenbird.line.view;

import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.QueuedJob;
import java.util.Optional;

/**
 * How a job stands against its due date.
 *
 * @param finish when its batch ends. For a waiting job that has none, the earliest that one could.
 * @param lateness finish plus delivery minus due; negative when it is early
 */
public record Lateness(String jobId, JobRecord.Stage stage, long due, long finish, long lateness) {

  /** Empty without a due date. */
  static Optional<Lateness> of(QueuedJob job, JobRecord.Stage stage, long finish) {
    return job.lateness(finish).stream()
        .mapToObj(
            lateness -> new Lateness(job.id(), stage, job.due().orElseThrow(), finish, lateness))
        .findFirst();
  }

  public boolean late() {
    return lateness > 0;
  }
}
