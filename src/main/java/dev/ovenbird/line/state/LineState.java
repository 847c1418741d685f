package dev.ovenbird.line.state;

import java.util.Optional;
import java.util.function.Consumer;

/** Everything that one line remembers. A map backs it in a simulation, a state store in service. */
public record LineState(
    Table<MachinePool> floors,
    Table<LineStatus> agendas,
    Table<LinePlan> plans,
    Table<JobRecord> jobs,
    Table<QueuedJob> queue,
    Table<FirmBatch> closedBatches,
    Table<BatchPart> loads,
    Table<Finished> finished) {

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
        storage.table(Finished.class));
  }

  public MachinePool floor() {
    return floors.get(TableKey.ONLY).orElse(MachinePool.EMPTY);
  }

  public LineStatus agenda() {
    return agendas.get(TableKey.ONLY).orElse(LineStatus.EMPTY);
  }

  public Optional<LinePlan> plan() {
    return plans.get(TableKey.ONLY);
  }

  public Optional<JobRecord> job(String jobId) {
    return jobs.get(TableKey.named(jobId));
  }

  /** An open batch, or a closed one that is still remembered. */
  public Optional<FirmBatch> batch(String batchId) {
    return floor().open().stream()
        .filter(batch -> batch.id().equals(batchId))
        .findFirst()
        .or(() -> closedBatches.get(TableKey.named(batchId)));
  }

  /** One part of a batch's load. Parts count from 1. */
  public BatchPart load(FirmBatch batch, int part) {
    return loads.get(BatchPart.place(batch.id(), part)).orElseThrow();
  }

  /** Visits the jobs that a batch was assigned, as they stand now, but for any forgotten since. */
  public void forEachJobOf(FirmBatch batch, Consumer<JobRecord> action) {
    for (int part = 1; part <= batch.parts(); part++) {
      load(batch, part).jobIds().forEach(jobId -> job(jobId).ifPresent(action));
    }
  }

  public void save(MachinePool floor) {
    floors.put(TableKey.ONLY, floor);
  }
}
