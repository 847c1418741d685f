package dev.ovenbird.line.view;

import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.MachinePool;
import java.util.Optional;

/** A line at one moment: small, immutable, and safe to hand to another thread. */
public record LineView(
    String lineId, MachinePool pool, LineStatus status, Optional<LinePlan> plan) {

  public static LineView of(String lineId, LineState state) {
    return new LineView(lineId, state.pool(), state.status(), state.plan());
  }

  /** Jobs in the queue, blocked ones included. */
  public long waiting() {
    return status.waitingAbove(0);
  }

  /** Waiting jobs that no present machine may run. */
  public long blocked(long now) {
    return status.waitingAbove(pool.topLevel(now));
  }

  /** When the line next needs a tick, or {@link LineStatus#NEVER}. */
  public long wakeAt() {
    return status.wakeAt(pool.policy().remember());
  }

  /** How long a replan has been owed. An old plan on a quiet line owes none. */
  public long replanOverdue(long now) {
    return Math.max(0, now - status.replanAt());
  }
}
