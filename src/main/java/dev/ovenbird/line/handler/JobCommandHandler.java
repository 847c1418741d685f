package dev.ovenbird.line.handler;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.lifecycle.JobLifecycle;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LineState;
import java.util.Locale;

/** Applies SUBMIT and CANCEL, in whatever order they come. */
public final class JobCommandHandler {

  private final LineState state;
  private final JobLifecycle jobs;
  private final RejectionDraft rejection;

  public JobCommandHandler(LineState state, JobLifecycle jobs, RejectionDraft rejection) {
    this.state = state;
    this.jobs = jobs;
    this.rejection = rejection;
  }

  public void handle(JobCommand command, long now) {
    JobRecord job = state.job(command.jobId()).orElse(null);
    if (job == null) {
      add(command, now);
    } else if (command.overrules(job.latest())) {
      revise(job, command, now);
    } else if (!job.isResend(command)) {
      rejection.reject(whyOverruled(job, command));
    }
  }

  private void add(JobCommand command, long now) {
    jobs.add(command, now);
    if (command instanceof JobCommand.Cancel) {
      rejection.flag(
          state.pool().definition().isEmpty()
              ? RejectionDraft.UNDEFINED_LINE
                  + " The cancellation is kept in case the line and the job come."
              : "jobId: the line has no job %s. The cancellation is kept in case the job comes."
                  .formatted(command.jobId()));
    }
    rejection.flagIfPadded("jobId", command.jobId());
    flagIfFamilyPadded(command);
  }

  private void revise(JobRecord before, JobCommand command, long now) {
    JobRecord job = jobs.revise(before, command, now);
    flagIfFamilyPadded(command);
    if (job.deferred().isPresent() && !repeatsFirmJob(job, command)) {
      rejection.reject(
          "jobId: job %s is already %s in batch %s. %s"
              .formatted(
                  job.id(),
                  job.stage().name().toLowerCase(Locale.ROOT),
                  job.batchId().orElseThrow(),
                  job.stage() == JobRecord.Stage.DONE
                      ? "To run it again, submit it under a new id."
                      : "The change is remembered, and applies if it returns to the queue."));
    }
  }

  /** For a job that is done the same may be meant to run it again, so its sender must be told. */
  private static boolean repeatsFirmJob(JobRecord job, JobCommand command) {
    return job.stage().firm() && job.submitted().atRevision(command.revision()).equals(command);
  }

  private void flagIfFamilyPadded(JobCommand command) {
    if (command instanceof JobCommand.Submit submit) {
      rejection.flagIfPadded("family", submit.traits().family());
    }
  }

  private static String whyOverruled(JobRecord job, JobCommand command) {
    JobCommand latest = job.latest();
    if (!latest.overrules(command)) {
      return "revision: job %s already has other content at revision %d. Send a higher revision."
          .formatted(job.id(), command.revision());
    }
    return "revision: job %s was %s at revision %d, which overrules this %s at %d. If this is meant to stand, send it at a higher revision."
        .formatted(
            job.id(),
            latest instanceof JobCommand.Cancel ? "cancelled" : "submitted",
            latest.revision(),
            command instanceof JobCommand.Cancel ? "CANCEL" : "SUBMIT",
            command.revision());
  }
}
