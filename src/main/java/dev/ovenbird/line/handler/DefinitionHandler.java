package dev.ovenbird.line.handler;

import dev.ovenbird.line.input.Definition;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.lifecycle.BatchLifecycle;
import dev.ovenbird.line.lifecycle.RetentionSweeper;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.RetentionNote;
import dev.ovenbird.line.state.TableKey;
import java.util.List;
import java.util.Optional;

/** Defines, changes or retires the line. */
public final class DefinitionHandler {

  private final LineState state;
  private final LineStatusDraft status;
  private final BatchLifecycle batches;
  private final RetentionSweeper retention;
  private final RejectionDraft rejection;

  public DefinitionHandler(
      LineState state,
      LineStatusDraft status,
      BatchLifecycle batches,
      RetentionSweeper retention,
      RejectionDraft rejection) {
    this.state = state;
    this.status = status;
    this.batches = batches;
    this.retention = retention;
    this.rejection = rejection;
  }

  public void handle(Definition definition, long now) {
    MachinePool before = state.pool();
    Optional<Definition> standing = before.definition();
    boolean same = standing.filter(other -> other.spec().equals(definition.spec())).isPresent();
    if (standing.filter(definition::overtakenBy).isPresent()) {
      if (!same) {
        rejection.reject(
            "lineId: a definition that was sent later has already come by another partition, and"
                + " stands. If this one is meant to, send it again.");
      }
      return;
    }
    if (same) {
      state.save(before.definedAs(definition));
      return;
    }
    if (standing.isEmpty() && definition.spec().isEmpty()) {
      rejection.flag("lineId: no line of this id has been defined. There was nothing to retire.");
    }
    LineSpec next = definition.spec().orElse(LineSpec.UNDEFINED);
    revokeImpossible(next, now);
    setAsideLeavingMachines(next, now);
    next.machines().stream()
        .filter(machine -> !before.spec().has(machine.id()))
        .flatMap(machine -> PaddedIds.warning("machines.id", machine.id()).stream())
        .findFirst()
        .ifPresent(rejection::flag);
    state.save(state.pool().definedAs(definition));
    status.disturb();
    status.replanSoon(now);
  }

  private void revokeImpossible(LineSpec next, long now) {
    MachinePool pool = state.pool();
    for (FirmBatch batch : pool.openBatches()) {
      String machineId = batch.machineId();
      if (pool.unstartedAt(batch, now)
          && next.levelOf(machineId) < pool.spec().levelOf(machineId)) {
        batches.revoke(batch, "machine " + machineId + " was removed, or its level lowered", now);
      }
    }
  }

  /** Their notices stay, in case they return, unless there are too many of that kind already. */
  private void setAsideLeavingMachines(LineSpec next, long now) {
    MachinePool pool = state.pool();
    List<String> leaving =
        pool.spec().machines().stream()
            .map(LineSpec.Machine::id)
            .filter(id -> !next.has(id) && pool.notices().containsKey(id))
            .toList();
    if (!leaving.isEmpty() && pool.fullOfOutsideNotices()) {
      state.save(pool.withoutNotices(leaving));
      leaving.forEach(id -> state.noticeHistories().remove(TableKey.named(id)));
      rejection.flag(
          "machines: the line keeps too many reports of machines that it does not have. It forgot"
              + " whether those that were just removed are down.");
      return;
    }
    for (String id : leaving) {
      state.noticeHistories().put(TableKey.named(id), state.noticeHistory(id).leavingLine(now));
      retention.note(RetentionNote.Kind.MACHINE, id, now);
    }
  }
}
