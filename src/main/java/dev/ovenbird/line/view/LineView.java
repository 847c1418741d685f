package dev.ovenbird.line.view;

import dev.ovenbird.line.ledger.Agenda;
import dev.ovenbird.line.ledger.Floor;
import dev.ovenbird.line.ledger.Ledger;
import dev.ovenbird.line.ledger.LinePlan;
import java.util.Optional;

/** A line at one moment: small, immutable, and safe to hand to another thread. */
public record LineView(String lineId, Floor floor, Agenda agenda, Optional<LinePlan> plan) {

  public static LineView of(String lineId, Ledger ledger) {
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

  /** When the line next needs a tick, or {@link Agenda#NEVER}. */
  public long wakeAt() {
    return agenda.wakeAt(floor.policy().remember());
  }

  /** How long a replan has been owed. An old plan on a quiet line owes none. */
  public long overdue(long now) {
    return Math.max(0, now - agenda.replanAt());
  }
}
