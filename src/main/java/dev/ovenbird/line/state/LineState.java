package dev.ovenbird.line.state;

import dev.ovenbird.line.input.Policy;
import java.util.Optional;
import java.util.function.Consumer;

/** Everything that one line remembers. A map backs it in a simulation, a state store in service. */
public record LineState(
    Table<MachinePool> pools,
    Table<LineStatus> statuses,
    Table<LinePlan> plans,
    Table<JobRecord> jobs,
    Table<QueuedJob> queue,
    Table<FirmBatch> closedBatches,
    Table<BatchPart> batchParts,
    Table<RetentionNote> retentionNotes) {

  /** Hands out the table for each kind of record. */
  public interface Storage {
    <V> Table<V> table(Class<V> kind);
  }

  public static LineState in(Storage storage) {
    return new LineState(
        storage.table(MachinePool.class),
        storage.table(LineStatus.class),
        storage.table(LinePlan.class),
        storage.table(JobRecord.class),
        storage.table(QueuedJob.class),
        storage.table(FirmBatch.class),
        storage.table(BatchPart.class),
        storage.table(RetentionNote.class));
  }

  public MachinePool pool() {
    return pools.get(TableKey.ONLY).orElse(MachinePool.EMPTY);
  }

  public Policy policy() {
    return pool().policy();
  }

  public LineStatus status() {
    return statuses.get(TableKey.ONLY).orElse(LineStatus.EMPTY);
  }

  public Optional<LinePlan> plan() {
    return plans.get(TableKey.ONLY);
  }

  public Optional<JobRecord> job(String jobId) {
    return jobs.get(TableKey.named(jobId));
  }

  /** An open batch, or a closed one that is still remembered. */
  public Optional<FirmBatch> batch(String batchId) {
    return pool().openBatches().stream()
        .filter(batch -> batch.id().equals(batchId))
        .findFirst()
        .or(() -> closedBatches.get(TableKey.named(batchId)));
  }

  /** One part of a batch's list of jobs. Parts count from 1. */
  public BatchPart part(FirmBatch batch, int part) {
    return batchParts.get(BatchPart.key(batch.id(), part)).orElseThrow();
  }

  /** Visits the jobs that a batch was assigned, as they stand now, but for any forgotten since. */
  public void forEachJobOf(FirmBatch batch, Consumer<JobRecord> action) {
    for (int part = 1; part <= batch.parts(); part++) {
      part(batch, part).jobIds().forEach(jobId -> job(jobId).ifPresent(action));
    }
  }

  public void save(MachinePool pool) {
    pools.put(TableKey.ONLY, pool);
  }
}
