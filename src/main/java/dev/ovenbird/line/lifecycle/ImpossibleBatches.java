package dev.ovenbird.line.lifecycle;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Setups;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Revokes the unstarted batches that can no longer run as they were assigned, and no others. */
public final class ImpossibleBatches {

  private final LineState state;
  private final BatchLifecycle batches;

  public ImpossibleBatches(LineState state, BatchLifecycle batches) {
    this.state = state;
    this.batches = batches;
  }

  /** Those that a new definition's machines or calendars forbid. Call it before that is stored. */
  public void revokeForbiddenBy(LineSpec next, long now) {
    MachinePool pool = state.pool();
    for (FirmBatch batch : pool.openBatches()) {
      String machineId = batch.machineId();
      boolean unchanged = next.machine(machineId).equals(pool.spec().machine(machineId));
      if (!unchanged && pool.unstartedAt(batch, now)) {
        List<Job> jobs = state.carriedBy(batch).map(JobCommand.Submit::asJob).toList();
        next.whyNotTogether(machineId, jobs)
            .or(() -> next.whyNotAt(machineId, batch.start(), batch.end(), batch.setup()))
            .ifPresent(
                why ->
                    batches.revoke(
                        batch, "the line was changed, and machine " + machineId + " " + why, now));
      }
    }
  }

  /**
   * Those whose set-up has become too short: the table has changed, a batch before them was
   * revoked, or their machine has run another family meanwhile.
   *
   * @return whether there were any
   */
  public boolean revokeShortSetups(long now) {
    MachinePool pool = state.pool();
    Setups setups = pool.spec().setups();
    if (setups.times().isEmpty()) {
      return false;
    }
    boolean any = false;
    Map<String, Optional<String>> setUpFor = new HashMap<>();
    for (FirmBatch batch : pool.openBatches()) {
      if (batch.stage() != FirmBatch.Stage.ASSIGNED) {
        continue;
      }
      long needed =
          setUpFor
              .computeIfAbsent(batch.machineId(), pool::familyOf)
              .map(family -> setups.between(family, batch.family()))
              .orElse(0L);
      if (needed > batch.setup() && pool.unstartedAt(batch, now)) {
        batches.revoke(batch, "machine " + batch.machineId() + " now needs a longer set-up", now);
        any = true;
      } else {
        setUpFor.put(batch.machineId(), Optional.of(batch.family()));
      }
    }
    return any;
  }
}
