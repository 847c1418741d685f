package dev.ovenbird.line.handler;

import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.lifecycle.BatchLifecycle;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.MachinePool;
import java.time.Duration;
import java.util.function.Consumer;

/** Applies DOWN and UP. */
public final class MachineNoticeHandler {

  /** Notices for machines that are not in the line are kept only up to here. */
  private static final int MAX_NOTICES = 1_000;

  /** The later notice stands, so one from the future would overrule all others until then. */
  private static final long MAX_AHEAD = Duration.ofHours(1).toMillis();

  private final LineState state;
  private final LineStatusDraft status;
  private final BatchLifecycle batches;
  private final Consumer<Decision> decisions;

  public MachineNoticeHandler(
      LineState state,
      LineStatusDraft status,
      BatchLifecycle batches,
      Consumer<Decision> decisions) {
    this.state = state;
    this.status = status;
    this.batches = batches;
    this.decisions = decisions;
  }

  public void handle(MachineNotice notice, long now) {
    if (notice.time() > now + MAX_AHEAD) {
      reject("time: it is more than an hour ahead of the service. Check the machine's clock.");
      return;
    }
    MachinePool pool = state.pool();
    String machineId = notice.machineId();
    MachineNotice standing = pool.notices().get(machineId);
    if (standing != null && !notice.overrules(standing)) {
      return;
    }
    if (pool.spec().has(machineId)) {
      state.save(pool.with(notice).heardFrom(machineId));
      if (notice.down()) {
        batches.revokeUnstarted(machineId::equals, Math.min(notice.time(), now), "went down", now);
      }
      status.replanSoon(now);
      return;
    }
    // The notice may have overtaken the definition that adds its machine.
    boolean kept = standing != null || pool.notices().size() < MAX_NOTICES;
    if (kept) {
      state.save(pool.with(notice));
    }
    if (pool.defined() || !kept) {
      reject(
          "machineId: the line has no machine %s.%s"
              .formatted(machineId, kept ? " The report applies if it is added." : ""));
    }
  }

  private void reject(String reason) {
    decisions.accept(new Decision.Rejected(reason));
  }
}
