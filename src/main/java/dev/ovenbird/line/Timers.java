package dev.ovenbird.line;

import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.ledger.FirmBatch;
import dev.ovenbird.line.ledger.FirmBatch.Stage;
import dev.ovenbird.line.ledger.Floor;

/** What the passing of time alone does to batches and machines. */
final class Timers {

  private final Turn turn;

  Timers(Turn turn) {
    this.turn = turn;
  }

  /** Starts and ends batches that nobody reports on, and revokes those never started. */
  void fire() {
    Floor floor = turn.floor();
    var batches = new Batches(turn);
    long now = turn.now();
    long timeout = floor.policy().startTimeout();
    for (FirmBatch batch : floor.open()) {
      boolean unstarted = batch.stage() == Stage.ASSIGNED;
      if (!floor.awaitsReports(batch)) {
        if (unstarted && batch.start() <= now) {
          batches.start(batch, batch.start());
        }
        if (batch.expectedEnd() <= now) {
          batches.complete(batch);
        }
      } else if (unstarted && batch.start() + timeout <= now) {
        batches.revoke(batch, "it was not started in time");
        // Or a silent machine would be handed the same jobs for ever, with others idle.
        turn.ledger().save(turn.floor().benching(batch.machineId(), now + timeout));
      }
    }
  }

  /** Asks for a replan at the next moment when time alone changes something. */
  void set() {
    Floor floor = turn.floor();
    for (FirmBatch batch : floor.open()) {
      boolean unstarted = batch.stage() == Stage.ASSIGNED;
      long next = unstarted ? batch.start() : batch.expectedEnd();
      if (!floor.awaitsReports(batch)) {
        turn.agenda().replanBy(next);
        continue;
      }
      turn.agenda().replanBy(Delay.nextLook(next, turn.now()));
      if (unstarted) {
        turn.agenda().replanBy(next + floor.policy().startTimeout());
      }
    }
    for (LineSpec.Machine machine : floor.spec().machines()) {
      floor
          .downtime(machine.id())
          .ifPresent(down -> down.expectedUp().ifPresent(this::expectReturn));
    }
  }

  private void expectReturn(long back) {
    long near = back - turn.policy().lookAhead();
    if (back > turn.now()) {
      turn.agenda().replanBy(near > turn.now() ? near : back);
    }
  }
}
