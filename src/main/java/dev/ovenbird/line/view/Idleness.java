package dev.ovenbird.line.view;

import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.MachineCalendar;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Why a machine neither sets up nor runs.
 *
 * @param until when that is expected to end, if that is known
 */
public record Idleness(Cause cause, OptionalLong until) {

  /** The first that applies counts. */
  public enum Cause {
    /** It has been reported down. */
    DOWN,
    /** It is in planned downtime. */
    MAINTENANCE,
    /** It is outside its shifts. */
    CLOSED,
    /** It has a firm batch, which is not due yet or has not been reported started. */
    AWAITS_START,
    /** It let an assignment time out, and is passed over for a while. */
    SILENT,
    /** Nothing about the machine holds it up, so the reason lies in the plan or the queue. */
    FREE
  }

  static Optional<Idleness> of(LineView line, Machine machine, long now) {
    MachinePool pool = line.pool();
    List<FirmBatch> firm =
        pool.openBatches().stream()
            .filter(batch -> batch.machineId().equals(machine.id()))
            .toList();
    var down = pool.downNotice(machine.id());
    if (down.isPresent()) {
      return Optional.of(new Idleness(Cause.DOWN, down.get().expectedUp()));
    }
    if (firm.stream().anyMatch(batch -> occupies(batch, now))) {
      return Optional.empty();
    }
    var calendar = new MachineCalendar(machine);
    long afterDowntime = calendar.afterDowntime(now, 0, 1);
    long passedOverUntil = pool.passedOverUntil().getOrDefault(machine.id(), now);
    if (afterDowntime > now) {
      return until(Cause.MAINTENANCE, afterDowntime);
    } else if (calendar.nextShiftTime(now) > now) {
      return until(Cause.CLOSED, calendar.nextShiftTime(now));
    } else if (!firm.isEmpty()) {
      FirmBatch next = firm.get(0);
      return until(Cause.AWAITS_START, now < next.setupStart() ? next.setupStart() : next.start());
    } else if (passedOverUntil > now) {
      return until(Cause.SILENT, passedOverUntil);
    }
    return Optional.of(new Idleness(Cause.FREE, OptionalLong.empty()));
  }

  private static boolean occupies(FirmBatch batch, long now) {
    return batch.stage() == FirmBatch.Stage.RUNNING
        || (batch.setupStart() <= now && now < batch.start());
  }

  private static Optional<Idleness> until(Cause cause, long time) {
    return Optional.of(new Idleness(cause, OptionalLong.of(time)));
  }
}
