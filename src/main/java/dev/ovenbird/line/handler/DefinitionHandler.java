package dev.ovenbird.line.handler;

import dev.ovenbird.line.input.Definition;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.lifecycle.BatchLifecycle;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.MachinePool;

/** Defines, changes or retires the line. */
public final class DefinitionHandler {

  private final LineState state;
  private final LineStatusDraft status;
  private final BatchLifecycle batches;

  public DefinitionHandler(LineState state, LineStatusDraft status, BatchLifecycle batches) {
    this.state = state;
    this.status = status;
    this.batches = batches;
  }

  public void handle(Definition definition, long now) {
    MachinePool before = state.pool();
    if (before.definition().filter(definition::overtakenBy).isPresent()) {
      return;
    }
    LineSpec next = definition.spec().orElse(LineSpec.UNDEFINED);
    batches.revokeUnstarted(
        machineId -> next.levelOf(machineId) < before.spec().levelOf(machineId),
        now,
        "was removed, or its level lowered",
        now);
    state.save(state.pool().definedAs(definition));
    status.replanSoon(now);
  }
}
