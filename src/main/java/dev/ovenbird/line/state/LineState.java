package dev.ovenbird.line.state;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.Policy;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Everything that one line remembers. A map backs it in a simulation, a state store in service. */
public record LineState(
    Table<MachinePool> pools,
    Table<LineStatus> statuses,
    Table<LinePlan> plans,
    Table<JobRecord> jobs,
    Table<QueuedJob> queue,
    Table<FirmBatch> closedBatches,
    Table<BatchPart> batchParts,
    Table<RetentionNote> retentionNotes,
    Table<NoticeHistory> noticeHistories,
    Table<OpenConflicts> conflictLists,
    Table<RecentRejections> rejectionLists) {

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
        storage.table(RetentionNote.class),
        storage.table(NoticeHistory.class),
        storage.table(OpenConflicts.class),
        storage.table(RecentRejections.class));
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

  public OpenConflicts conflicts() {
    return conflictLists.get(TableKey.ONLY).orElse(OpenConflicts.NONE);
  }

  public RecentRejections rejections() {
    return rejectionLists.get(TableKey.ONLY).orElse(RecentRejections.NONE);
  }

  public NoticeHistory noticeHistory(String machineId) {
    return noticeHistories.get(TableKey.named(machineId)).orElse(NoticeHistory.EMPTY);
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

  /** Also hands over the revision that the batch carried, unless that is unknown. */
  public void forEachCarriedJobOf(
      FirmBatch batch, BiConsumer<JobRecord, Optional<JobCommand.Submit>> action) {
    for (int number = 1; number <= batch.parts(); number++) {
      BatchPart part = part(batch, number);
      Map<String, JobCommand.Submit> carried = new HashMap<>();
      part.carried().forEach(submit -> carried.put(submit.jobId(), submit));
      for (String jobId : part.jobIds()) {
        job(jobId).ifPresent(job -> action.accept(job, Optional.ofNullable(carried.get(jobId))));
      }
    }
  }

  /** The jobs that a batch was assigned, as they were then. It reads one part at a time. */
  public Stream<JobCommand.Submit> carriedBy(FirmBatch batch) {
    return IntStream.rangeClosed(1, batch.parts())
        .boxed()
        .flatMap(number -> part(batch, number).carried().stream());
  }

  /** Stores a batch where its stage belongs: with the machines while it is open. */
  public void save(FirmBatch batch) {
    save(pool().with(batch));
    if (!batch.stage().open()) {
      closedBatches.put(TableKey.named(batch.id()), batch);
    }
  }

  public void save(MachinePool pool) {
    pools.put(TableKey.ONLY, pool);
  }
}
