package dev.ovenbird.line.lifecycle;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.queue.ReleaseWindows;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.RetentionNote;
import dev.ovenbird.line.state.TableKey;
import java.util.function.Consumer;

/** Moves jobs from stage to stage, keeping record, queue and published status in step. */
public final class JobLifecycle {

  private final LineState state;
  private final ReleaseWindows queue;
  private final RetentionSweeper retention;
  private final Consumer<Decision> decisions;

  public JobLifecycle(
      LineState state,
      ReleaseWindows queue,
      RetentionSweeper retention,
      Consumer<Decision> decisions) {
    this.state = state;
    this.queue = queue;
    this.retention = retention;
    this.decisions = decisions;
  }

  /** Adds a job that the line does not know. */
  public void add(JobCommand command, long now) {
    putInForce(command, now, 0, now);
  }

  /** Changes a job that is in no batch. */
  public void revise(JobRecord job, JobCommand command, long now) {
    boolean waiting = job.stage() == Stage.WAITING;
    if (waiting) {
      leaveQueue(job, now);
    }
    putInForce(command, waiting ? job.window() : now, 0, now);
  }

  /** Keeps a change to a job in a batch, in case the job returns to the queue. */
  public void defer(JobRecord job, JobCommand command) {
    state.jobs().put(TableKey.named(job.id()), job.deferring(command));
  }

  /** Puts a job into a batch, or moves it on with its batch. */
  void move(JobRecord job, Stage stage, FirmBatch batch, long now) {
    if (job.stage() == Stage.WAITING) {
      leaveQueue(job, now);
    }
    saveAndPublish(job.at(stage, batch, now));
  }

  /** Takes a job out of its batch. A command that came while it was firm now applies. */
  void takeOutOfBatch(JobRecord job, boolean failed, long now) {
    int failures = job.failures() + (failed ? 1 : 0);
    if (job.deferred().isPresent()) {
      putInForce(job.deferred().get(), job.window(), 0, now);
    } else if (failed && failures >= state.policy().maxFailures()) {
      finish(job.command(), Stage.GIVEN_UP, failures, now);
    } else {
      putInForce(job.command(), job.window(), failures, now);
    }
  }

  /** A command with no release counts from {@code knownSince}, so that its job keeps its age. */
  private void putInForce(JobCommand command, long knownSince, int failures, long now) {
    if (command instanceof JobCommand.Submit submit) {
      QueuedJob job = QueuedJob.of(submit, state.policy(), Math.min(knownSince, now));
      queue.add(job, now);
      saveAndPublish(JobRecord.withoutBatch(command, Stage.WAITING, now, job.window(), failures));
    } else {
      finish(command, Stage.CANCELLED, failures, now);
    }
  }

  private void finish(JobCommand command, Stage stage, int failures, long now) {
    saveAndPublish(JobRecord.withoutBatch(command, stage, now, 0, failures));
    retention.note(RetentionNote.Kind.JOB, command.jobId(), now);
  }

  private void leaveQueue(JobRecord job, long now) {
    queue.remove(job.window(), job.id(), job.submitted().level(), now);
  }

  private void saveAndPublish(JobRecord job) {
    state.jobs().put(TableKey.named(job.id()), job);
    decisions.accept(new Decision.JobChanged(job));
  }
}
