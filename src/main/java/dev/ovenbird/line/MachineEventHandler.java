package dev.ovenbird.line;

import dev.ovenbird.line.input.Definition;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.MachinePool;
import java.time.Duration;
import java.util.function.Predicate;

/** Applies what changes a line's machines: definitions, DOWN and UP. */
final class MachineEventHandler {

  /** Notices for machines that are not in the line are kept only up to here. */
  private static final int MOST_NOTICES = 1_000;

  /** The later notice stands, so one from the future would silence all until then. */
  private static final long CLOCK_SLACK = Duration.ofHours(1).toMillis();

  private final Turn turn;

  MachineEventHandler(Turn turn) {
    this.turn = turn;
  }

  void take(Definition definition) {
    MachinePool before = turn.floor();
    if (before.definition().filter(definition::overtakenBy).isPresent()) {
      return;
    }
    MachinePool after = before.definedAs(definition);
    revokeUnstarted(
        machineId -> after.spec().levelOf(machineId) < before.spec().levelOf(machineId),
        turn.now(),
        "was removed, or its level lowered");
    turn.ledger().save(turn.floor().definedAs(definition));
    turn.agenda().replanSoon();
  }

  void take(MachineNotice notice) {
    if (notice.time() > turn.now() + CLOCK_SLACK) {
      turn.refuse("time: it is more than an hour ahead of the service. Check the machine's clock.");
      return;
    }
    MachinePool floor = turn.floor();
    String machineId = notice.machineId();
    MachineNotice standing = floor.notices().get(machineId);
    if (standing != null && !notice.overrules(standing)) {
      return;
    }
    if (floor.spec().has(machineId)) {
      turn.ledger().save(floor.with(notice).heardFrom(machineId));
      if (notice.down()) {
        revokeUnstarted(machineId::equals, Math.min(notice.time(), turn.now()), "went down");
      }
      turn.agenda().replanSoon();
      return;
    }
    // The notice may have overtaken the definition that adds its machine.
    boolean kept = standing != null || floor.notices().size() < MOST_NOTICES;
    if (kept) {
      turn.ledger().save(floor.with(notice));
    }
    if (floor.defined() || !kept) {
      turn.refuse(
          "machineId: the line has no machine %s.%s"
              .formatted(machineId, kept ? " The report applies if it is added." : ""));
    }
  }

  private void revokeUnstarted(Predicate<String> machine, long asOf, String event) {
    MachinePool floor = turn.floor();
    for (FirmBatch batch : floor.open()) {
      boolean unstarted =
          batch.stage() == FirmBatch.Stage.ASSIGNED
              && (floor.awaitsReports(batch) || batch.start() > asOf);
      if (unstarted && machine.test(batch.machineId())) {
        new BatchLifecycle(turn).revoke(batch, "machine " + batch.machineId() + " " + event);
      }
    }
  }
}
