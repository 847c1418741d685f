package dev.ovenbird.line;

import dev.ovenbird.line.ledger.Agenda;
import dev.ovenbird.line.ledger.Finished;
import dev.ovenbird.line.ledger.FirmBatch;
import dev.ovenbird.line.ledger.JobRecord;
import dev.ovenbird.line.ledger.Ledger;
import dev.ovenbird.line.ledger.Load;
import dev.ovenbird.line.ledger.Place;

/** Drops finished jobs and batches once resends of them need no longer be recognised. */
final class Forgetting {

  /** What is left over waits for the next tick. */
  private static final int JOBS_PER_TICK = 5_000;

  private final Turn turn;
  private final Ledger ledger;
  private int work;

  Forgetting(Turn turn) {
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
    turn.agenda().oldestFinished(Agenda.NEVER);
    ledger
        .finished()
        .scan(
            oldest,
            Agenda.NEVER,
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
              .get(Place.named(note.id()))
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
      ledger.loads().remove(Load.place(batch.id(), part));
    }
    ledger.closedBatches().remove(Place.named(batch.id()));
  }

  private void forget(JobRecord job) {
    ledger.jobs().remove(Place.named(job.id()));
  }
}
