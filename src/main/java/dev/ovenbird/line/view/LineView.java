package dev.ovenbird.line.view;

import dev.ovenbird.line.state.Conflict;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.RecentRejections;
import java.util.List;
import java.util.Optional;

/** A line at one moment: small, immutable, and safe to hand to another thread. */
public record LineView(
    String lineId,
    MachinePool pool,
    LineStatus status,
    Optional<LinePlan> plan,
    List<Conflict> conflicts,
    List<RecentRejections.Entry> rejections) {

  public static LineView of(String lineId, LineState state) {
    return new LineView(
        lineId,
        state.pool(),
        state.status(),
        state.plan(),
        state.conflicts().all(),
        state.rejections().all());
  }

  /** Jobs in the queue, blocked ones included. */
  public long waiting() {
    return status.waitingJobs();
  }

  /** Waiting jobs that no present machine may run. */
  public long blocked(long now) {
    return status.waitingAbove(pool.topLevel(now));
  }

  /** Machines that let an assignment time out, and have reported nothing since. */
  public int silentMachines() {
    return (int) pool.spec().machines().stream().filter(each -> pool.silent(each.id())).count();
  }

  public boolean erased() {
    return status.erased();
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
