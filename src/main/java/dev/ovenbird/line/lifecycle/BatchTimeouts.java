package dev.ovenbird.line.lifecycle;

import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.planning.OverdueEstimate;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.FirmBatch.Stage;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.MachinePool;
import java.time.Duration;

/** What the passing of time alone does to batches and machines. */
public final class BatchTimeouts {

  /** After an outage, controllers get this long to deliver the reports that they had to hold. */
  private static final long GRACE_AFTER_OUTAGE = Duration.ofMinutes(2).toMillis();

  private final LineState state;
  private final LineStatusDraft status;
  private final BatchLifecycle batches;

  public BatchTimeouts(LineState state, LineStatusDraft status, BatchLifecycle batches) {
    this.state = state;
    this.status = status;
    this.batches = batches;
  }

  /** Starts and ends batches that nobody reports on, and revokes those never started. */
  public void fire(long now, long connectedSince) {
    MachinePool pool = state.pool();
    long timeout = pool.policy().startTimeout();
    int jobsMoved = 0;
    for (FirmBatch batch : pool.openBatches()) {
      if (jobsMoved >= Dispatcher.MAX_JOBS) {
        // The rest are overdue, so scheduleNext() asks for another tick at once.
        return;
      }
      boolean unstarted = batch.stage() == Stage.ASSIGNED;
      if (!pool.awaitsReports(batch)) {
        if (unstarted && batch.start() <= now) {
          batches.start(batch, batch.start(), now);
          jobsMoved += batch.jobCount();
        }
        if (batch.expectedEnd() <= now) {
          batches.complete(batch, now);
          jobsMoved += batch.jobCount();
        }
      } else if (unstarted && startDeadline(batch, connectedSince) <= now) {
        jobsMoved += batch.jobCount();
        batches.revoke(batch, "it was not started in time", now);
        // Or a silent machine would be handed the same jobs for ever, with others idle.
        state.save(state.pool().passingOver(batch.machineId(), now + timeout));
      }
    }
  }

  /** Asks for a replan at the next moment when time alone changes something. */
  public void scheduleNext(long now, long connectedSince) {
    MachinePool pool = state.pool();
    for (FirmBatch batch : pool.openBatches()) {
      boolean unstarted = batch.stage() == Stage.ASSIGNED;
      long next = unstarted ? batch.start() : batch.expectedEnd();
      if (!pool.awaitsReports(batch)) {
        status.replanBy(next);
        continue;
      }
      status.replanBy(OverdueEstimate.nextChange(next, now));
      if (unstarted) {
        status.replanBy(startDeadline(batch, connectedSince));
      }
    }
    for (LineSpec.Machine machine : pool.spec().machines()) {
      pool.downNotice(machine.id())
          .ifPresent(down -> down.expectedUp().ifPresent(back -> expectReturn(back, now)));
    }
  }

  private long startDeadline(FirmBatch batch, long connectedSince) {
    long timeout = state.policy().startTimeout();
    return Math.max(
        batch.start() + timeout, connectedSince + Math.min(timeout, GRACE_AFTER_OUTAGE));
  }

  private void expectReturn(long back, long now) {
    long near = back - state.policy().lookAhead();
    if (back > now) {
      status.replanBy(near > now ? near : back);
    }
  }
}
