package dev.ovenbird.line.planning;

import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** When a line's machines can take tentative work, given their firm batches and their reports. */
final class MachineAvailability {

  private final Map<String, Long> freeAt;
  private final List<TentativeBatch> gaps = new ArrayList<>();
  private final long now;

  MachineAvailability(MachinePool pool, long now) {
    this.now = now;
    freeAt = new HashMap<>(pool.passedOverUntil());
    pool.notices()
        .forEach((id, notice) -> notice.expectedUp().ifPresent(back -> busyUntil(id, back)));
    for (FirmBatch batch :
        pool.openBatches().stream()
            .sorted(Comparator.comparingLong(FirmBatch::expectedStart))
            .toList()) {
      String machineId = batch.machineId();
      if (freeAt(machineId) < batch.expectedStart() && pool.present(machineId, now)) {
        gaps.add(
            new TentativeBatch(
                machineId,
                pool.spec().levelOf(machineId),
                freeAt(machineId),
                batch.expectedStart()));
      }
      busyUntil(machineId, expectedEnd(batch, pool, now));
    }
  }

  private static long expectedEnd(FirmBatch batch, MachinePool pool, long now) {
    if (!pool.awaitsReports(batch)) {
      return batch.expectedEnd();
    }
    return batch.stage() == FirmBatch.Stage.RUNNING
        ? OverdueEstimate.expected(batch.expectedEnd(), now)
        : OverdueEstimate.expected(batch.start(), now) + (batch.end() - batch.start());
  }

  private void busyUntil(String machineId, long time) {
    freeAt.merge(machineId, time, Math::max);
  }

  /** When a machine has finished all its firm batches; not before now. */
  long freeAt(String machineId) {
    return Math.max(now, freeAt.getOrDefault(machineId, now));
  }

  /**
   * The stretches in which a machine idles before a firm batch, and which are long enough for this
   * job. Plans leave them empty, since a machine is given its batches in order.
   */
  Stream<TentativeBatch> gapsFor(QueuedJob job) {
    return gaps.stream()
        .filter(gap -> job.level() <= gap.level() && job.earliestEnd(gap.start()) <= gap.end());
  }
}
