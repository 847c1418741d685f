package dev.ovenbird.line;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.Finished;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import java.util.Locale;
import java.util.Optional;

/** Moves jobs from stage to stage, keeping record, queue and published status in step. */
final class JobLifecycle {

  private final Turn turn;
  private final ReleaseWindows windows;

  JobLifecycle(Turn turn) {
    this.turn = turn;
    this.windows = new ReleaseWindows(turn);
  }

  void take(JobCommand order) {
    Optional<JobRecord> known = turn.ledger().job(order.jobId());
    if (known.isEmpty()) {
      follow(order, turn.now(), 0);
      return;
    }
    JobRecord job = known.get();
    if (order.overrules(job.latest())) {
      change(job, order);
    } else if (!job.latest().overrules(order) && !job.latest().equals(order)) {
      turn.refuse(
          "revision: job %s already has other content at revision %d. Send a higher revision."
              .formatted(job.id(), order.revision()));
    }
  }

  private void change(JobRecord job, JobCommand order) {
    switch (job.stage()) {
      case WAITING -> {
        leaveQueue(job);
        follow(order, job.window(), 0);
      }
      case CANCELLED, GIVEN_UP -> follow(order, turn.now(), 0);
      case ASSIGNED, RUNNING ->
          defer(job, order, "The change is remembered, and applies if it returns to the queue.");
      case DONE -> defer(job, order, "To run it again, submit it under a new id.");
    }
  }

  private void defer(JobRecord job, JobCommand order, String remedy) {
    turn.ledger().jobs().put(TableKey.named(job.id()), job.deferring(order));
    turn.refuse(
        "jobId: job %s is already %s in batch %s. %s"
            .formatted(
                job.id(),
                job.stage().name().toLowerCase(Locale.ROOT),
                job.batchId().orElseThrow(),
                remedy));
  }

  /** Puts a job into a batch, or moves it on with its batch. */
  void move(JobRecord job, Stage stage, FirmBatch batch) {
    if (job.stage() == Stage.WAITING) {
      leaveQueue(job);
    }
    record(job.at(stage, batch, turn.now()));
  }

  /** Takes a job out of its batch. An order that came while it was firm now applies. */
  void giveBack(JobRecord job, boolean failed) {
    int failures = job.failures() + (failed ? 1 : 0);
    if (job.deferred().isPresent()) {
      follow(job.deferred().get(), job.window(), 0);
    } else if (failed && failures >= turn.policy().maxFailures()) {
      finish(job.order(), Stage.GIVEN_UP, failures);
    } else {
      follow(job.order(), job.window(), failures);
    }
  }

  /** An order with no release counts from {@code knownSince}, so that its job keeps its age. */
  private void follow(JobCommand order, long knownSince, int failures) {
    if (order instanceof JobCommand.Submit submit) {
      QueuedJob job = QueuedJob.of(submit, turn.policy(), Math.min(knownSince, turn.now()));
      windows.add(job);
      record(JobRecord.loose(order, Stage.WAITING, turn.now(), job.window(), failures));
    } else {
      finish(order, Stage.CANCELLED, failures);
    }
  }

  private void finish(JobCommand order, Stage stage, int failures) {
    record(JobRecord.loose(order, stage, turn.now(), 0, failures));
    new RetentionSweeper(turn).note(Finished.Kind.JOB, order.jobId());
  }

  private void leaveQueue(JobRecord job) {
    windows.remove(job.window(), job.id(), job.submitted().level());
  }

  private void record(JobRecord job) {
    turn.ledger().jobs().put(TableKey.named(job.id()), job);
    turn.tell(new Decision.JobMoved(job));
  }
}
