package dev.ovenbird.line;

import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.FirmBatch.Stage;
import dev.ovenbird.line.state.MachinePool;
import java.time.Duration;

/** What the passing of time alone does to batches and machines. */
final class BatchTimeouts {

  /** After an outage, controllers get this long to deliver the reports that they had to hold. */
  private static final long REPORTS_OWED = Duration.ofMinutes(2).toMillis();

  private final Turn turn;
  private final long connectedSince;

  BatchTimeouts(Turn turn, long connectedSince) {
    this.turn = turn;
    this.connectedSince = connectedSince;
  }

  /** Starts and ends batches that nobody reports on, and revokes those never started. */
  void fire() {
    MachinePool floor = turn.floor();
    var batches = new BatchLifecycle(turn);
    long now = turn.now();
    long timeout = floor.policy().startTimeout();
    int jobsMoved = 0;
    for (FirmBatch batch : floor.open()) {
      if (jobsMoved >= Dispatcher.MOST_JOBS) {
        // The rest are overdue, so set() asks for another tick at once.
        return;
      }
      boolean unstarted = batch.stage() == Stage.ASSIGNED;
      if (!floor.awaitsReports(batch)) {
        if (unstarted && batch.start() <= now) {
          batches.start(batch, batch.start());
          jobsMoved += batch.jobCount();
        }
        if (batch.expectedEnd() <= now) {
          batches.complete(batch);
          jobsMoved += batch.jobCount();
        }
      } else if (unstarted && startBy(batch) <= now) {
        jobsMoved += batch.jobCount();
        batches.revoke(batch, "it was not started in time");
        // Or a silent machine would be handed the same jobs for ever, with others idle.
        turn.ledger().save(turn.floor().benching(batch.machineId(), now + timeout));
      }
    }
  }

  /** Asks for a replan at the next moment when time alone changes something. */
  void set() {
    MachinePool floor = turn.floor();
    for (FirmBatch batch : floor.open()) {
      boolean unstarted = batch.stage() == Stage.ASSIGNED;
      long next = unstarted ? batch.start() : batch.expectedEnd();
      if (!floor.awaitsReports(batch)) {
        turn.agenda().replanBy(next);
        continue;
      }
      turn.agenda().replanBy(OverdueEstimate.nextLook(next, turn.now()));
      if (unstarted) {
        turn.agenda().replanBy(startBy(batch));
      }
    }
    for (LineSpec.Machine machine : floor.spec().machines()) {
      floor
          .downtime(machine.id())
          .ifPresent(down -> down.expectedUp().ifPresent(this::expectReturn));
    }
  }

  private long startBy(FirmBatch batch) {
    long timeout = turn.policy().startTimeout();
    return Math.max(batch.start() + timeout, connectedSince + Math.min(timeout, REPORTS_OWED));
  }

  private void expectReturn(long back) {
    long near = back - turn.policy().lookAhead();
    if (back > turn.now()) {
      turn.agenda().replanBy(near > turn.now() ? near : back);
    }
  }
}
