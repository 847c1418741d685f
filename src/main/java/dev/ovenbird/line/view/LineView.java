package dev.ovenbird.line.view;

import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.MachinePool;
import java.util.Optional;

/** A line at one moment: small, immutable, and safe to hand to another thread. */
public record LineView(
    String lineId, MachinePool floor, LineStatus agenda, Optional<LinePlan> plan) {

  public static LineView of(String lineId, LineState ledger) {
    return new LineView(lineId, ledger.floor(), ledger.agenda(), ledger.plan());
  }

  /** Jobs in the queue, blocked ones included. */
  public long waiting() {
    return agenda.waitingAbove(0);
  }

  /** Waiting jobs that no present machine may run. */
  public long blocked(long now) {
    return agenda.waitingAbove(floor.topLevel(now));
  }

  /** When the line next needs a tick, or {@link LineStatus#NEVER}. */
  public long wakeAt() {
    return agenda.wakeAt(floor.policy().remember());
  }

  /** How long a replan has been owed. An old plan on a quiet line owes none. */
  public long overdue(long now) {
    return Math.max(0, now - agenda.replanAt());
  }
}
