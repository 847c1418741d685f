package dev.ovenbird.line.handler;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.lifecycle.JobLifecycle;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LineState;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** Applies SUBMIT and CANCEL, in whatever order they come. */
public final class JobCommandHandler {

  private final LineState state;
  private final JobLifecycle jobs;
  private final Consumer<Decision> decisions;

  public JobCommandHandler(LineState state, JobLifecycle jobs, Consumer<Decision> decisions) {
    this.state = state;
    this.jobs = jobs;
    this.decisions = decisions;
  }

  public void handle(JobCommand command, long now) {
    Optional<JobRecord> known = state.job(command.jobId());
    if (known.isEmpty()) {
      jobs.add(command, now);
      return;
    }
    JobRecord job = known.get();
    if (command.overrules(job.latest())) {
      change(job, command, now);
    } else if (!job.latest().overrules(command) && !job.latest().equals(command)) {
      reject(
          "revision: job %s already has other content at revision %d. Send a higher revision."
              .formatted(job.id(), command.revision()));
    }
  }

  private void change(JobRecord job, JobCommand command, long now) {
    switch (job.stage()) {
      case WAITING, CANCELLED, GIVEN_UP -> jobs.revise(job, command, now);
      case ASSIGNED, RUNNING ->
          defer(job, command, "The change is remembered, and applies if it returns to the queue.");
      case DONE -> defer(job, command, "To run it again, submit it under a new id.");
    }
  }

  private void defer(JobRecord job, JobCommand command, String remedy) {
    jobs.defer(job, command);
    reject(
        "jobId: job %s is already %s in batch %s. %s"
            .formatted(
                job.id(),
                job.stage().name().toLowerCase(Locale.ROOT),
                job.batchId().orElseThrow(),
                remedy));
  }

  private void reject(String reason) {
    decisions.accept(new Decision.Rejected(reason));
  }
}
