package dev.ovenbird.line.state;

import dev.ovenbird.line.input.JobCommand;
import java.util.Optional;

/**
 * All that a line knows of one job.
 *
 * @param command the command in force
 * @param deferred a later command that came while the job was firm
 * @param since when it entered its stage
 * @param window the start of the window where it waits, or last waited
 * @param batchId its batch, while it is firm and once it is done
 * @param alsoIn a revoked batch that ran with the job after it had been assigned anew
 */
public record JobRecord(
    JobCommand command,
    Optional<JobCommand> deferred,
    Stage stage,
    long since,
    long window,
    Optional<String> batchId,
    Optional<String> alsoIn,
    int failures) {

  /** The stages of a job. */
  public enum Stage {
    WAITING,
    ASSIGNED,
    RUNNING,
    DONE,
    CANCELLED,
    GIVEN_UP;

    /** Whether the job has ended without being done. */
    public boolean dropped() {
      return this == CANCELLED || this == GIVEN_UP;
    }
  }

  /** A job that is in no batch. */
  public static JobRecord withoutBatch(
      JobCommand command, Stage stage, long since, long window, int failures) {
    return new JobRecord(
        command,
        Optional.empty(),
        stage,
        since,
        window,
        Optional.empty(),
        Optional.empty(),
        failures);
  }

  public String id() {
    return command.jobId();
  }

  /** The command that any new one must overrule. */
  public JobCommand latest() {
    return deferred.orElse(command);
  }

  /** What was submitted. Every job but a cancelled one has it. */
  public JobCommand.Submit submitted() {
    return (JobCommand.Submit) command;
  }

  public boolean in(FirmBatch batch) {
    return batchId.filter(batch.id()::equals).isPresent();
  }

  public JobRecord at(Stage next, FirmBatch batch, long time) {
    return new JobRecord(
        command, deferred, next, time, window, Optional.of(batch.id()), alsoIn, failures);
  }

  public JobRecord deferring(JobCommand later) {
    return new JobRecord(
        command, Optional.of(later), stage, since, window, batchId, alsoIn, failures);
  }

  public JobRecord foundIn(FirmBatch batch) {
    return new JobRecord(
        command, deferred, stage, since, window, batchId, Optional.of(batch.id()), failures);
  }
}
