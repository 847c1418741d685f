package dev.ovenbird.line;

import dev.ovenbird.line.state.BatchPart;
import dev.ovenbird.line.state.Finished;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.TableKey;

/** Drops finished jobs and batches once resends of them need no longer be recognised. */
final class RetentionSweeper {

  /** What is left over waits for the next tick. */
  private static final int JOBS_PER_TICK = 5_000;

  private final Turn turn;
  private final LineState ledger;
  private int work;

  RetentionSweeper(Turn turn) {
    this.turn = turn;
    this.ledger = turn.ledger();
  }

  /** Notes that something has just finished. */
  void note(Finished.Kind kind, String id) {
    var note = new Finished(turn.now(), kind, id);
    ledger.finished().put(note.place(), note);
    turn.agenda().oldestFinished(Math.min(turn.agenda().oldestFinished(), turn.now()));
  }

  void forgetOld() {
    long oldest = turn.agenda().oldestFinished();
    long cutoff = turn.now() - turn.policy().remember();
    if (oldest > cutoff) {
      return;
    }
    turn.agenda().oldestFinished(LineStatus.NEVER);
    ledger
        .finished()
        .scan(
            oldest,
            LineStatus.NEVER,
            note -> {
              if (note.time() > cutoff || work >= JOBS_PER_TICK) {
                turn.agenda().oldestFinished(note.time());
                return false;
              }
              forget(note);
              return true;
            });
  }

  /** What has come back to life since the note was made is left alone. */
  private void forget(Finished note) {
    work++;
    ledger.finished().remove(note.place());
    switch (note.kind()) {
      case JOB ->
          ledger
              .job(note.id())
              .filter(job -> job.stage().dropped() && job.since() == note.time())
              .ifPresent(this::forget);
      case BATCH ->
          ledger
              .closedBatches()
              .get(TableKey.named(note.id()))
              .filter(batch -> batch.since() == note.time())
              .ifPresent(this::forget);
    }
  }

  private void forget(FirmBatch batch) {
    work += batch.jobCount();
    ledger.forEachJobOf(
        batch,
        job -> {
          if (job.in(batch)) {
            forget(job);
          }
        });
    for (int part = 1; part <= batch.parts(); part++) {
      ledger.loads().remove(BatchPart.place(batch.id(), part));
    }
    ledger.closedBatches().remove(TableKey.named(batch.id()));
  }

  private void forget(JobRecord job) {
    ledger.jobs().remove(TableKey.named(job.id()));
  }
}
