package dev.ovenbird.line.lifecycle;

import dev.ovenbird.line.state.BatchPart;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.RetentionNote;
import dev.ovenbird.line.state.TableKey;

/** Drops finished jobs and batches once resends of them need no longer be recognised. */
public final class RetentionSweeper {

  /** What is left over waits for the next tick. */
  private static final int MAX_JOBS_PER_TICK = 5_000;

  private final LineState state;
  private final LineStatusDraft status;
  private int jobsForgotten;

  public RetentionSweeper(LineState state, LineStatusDraft status) {
    this.state = state;
    this.status = status;
  }

  /** Notes that something has just finished. */
  void note(RetentionNote.Kind kind, String id, long now) {
    var note = new RetentionNote(now, kind, id);
    state.retentionNotes().put(note.key(), note);
    status.oldestFinished(Math.min(status.oldestFinished(), now));
  }

  /** Forgets what finished longer ago than the line remembers. */
  public void sweep(long now) {
    long oldest = status.oldestFinished();
    long cutoff = now - state.policy().remember();
    if (oldest > cutoff) {
      return;
    }
    status.oldestFinished(LineStatus.NEVER);
    jobsForgotten = 0;
    state
        .retentionNotes()
        .scan(
            oldest,
            LineStatus.NEVER,
            note -> {
              if (note.time() > cutoff || jobsForgotten >= MAX_JOBS_PER_TICK) {
                status.oldestFinished(note.time());
                return false;
              }
              forget(note);
              return true;
            });
  }

  /**
   * A job or batch that has changed since the note was made is not finished, or has a newer note.
   */
  private void forget(RetentionNote note) {
    jobsForgotten++;
    state.retentionNotes().remove(note.key());
    switch (note.kind()) {
      case JOB ->
          state
              .job(note.id())
              .filter(job -> job.stage().dropped() && job.since() == note.time())
              .ifPresent(this::forget);
      case BATCH ->
          state
              .closedBatches()
              .get(TableKey.named(note.id()))
              .filter(batch -> batch.since() == note.time())
              .ifPresent(this::forget);
    }
  }

  private void forget(FirmBatch batch) {
    jobsForgotten += batch.jobCount();
    state.forEachJobOf(
        batch,
        job -> {
          if (job.in(batch)) {
            forget(job);
          }
        });
    for (int part = 1; part <= batch.parts(); part++) {
      state.batchParts().remove(BatchPart.key(batch.id(), part));
    }
    state.closedBatches().remove(TableKey.named(batch.id()));
  }

  private void forget(JobRecord job) {
    state.jobs().remove(TableKey.named(job.id()));
  }
}
