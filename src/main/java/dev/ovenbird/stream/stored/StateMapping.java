package dev.ovenbird.stream.stored;

import static dev.ovenbird.stream.stored.Conversions.each;
import static dev.ovenbird.stream.stored.Conversions.eachValue;
import static dev.ovenbird.stream.stored.Conversions.optional;
import static dev.ovenbird.stream.stored.Conversions.orNull;

import dev.ovenbird.line.state.BatchPart;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.RetentionNote;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.stream.stored.avro.StoredBatchPart;
import dev.ovenbird.stream.stored.avro.StoredBatchStage;
import dev.ovenbird.stream.stored.avro.StoredCertificate;
import dev.ovenbird.stream.stored.avro.StoredFinished;
import dev.ovenbird.stream.stored.avro.StoredFinishedKind;
import dev.ovenbird.stream.stored.avro.StoredFirmBatch;
import dev.ovenbird.stream.stored.avro.StoredJobRecord;
import dev.ovenbird.stream.stored.avro.StoredJobStage;
import dev.ovenbird.stream.stored.avro.StoredLevelCount;
import dev.ovenbird.stream.stored.avro.StoredLinePlan;
import dev.ovenbird.stream.stored.avro.StoredLineStatus;
import dev.ovenbird.stream.stored.avro.StoredMachinePool;
import dev.ovenbird.stream.stored.avro.StoredQueuedJob;
import dev.ovenbird.stream.stored.avro.StoredTentativeBatch;
import java.util.Optional;

/** Converts the records of a line's state to their stored classes, and back. */
final class StateMapping {

  private StateMapping() {}

  static StoredJobRecord toStored(JobRecord job) {
    return new StoredJobRecord(
        InputMapping.toStored(job.command()),
        job.deferred().map(InputMapping::toStored).orElse(null),
        switch (job.stage()) {
          case WAITING -> StoredJobStage.WAITING;
          case ASSIGNED -> StoredJobStage.ASSIGNED;
          case RUNNING -> StoredJobStage.RUNNING;
          case DONE -> StoredJobStage.DONE;
          case CANCELLED -> StoredJobStage.CANCELLED;
          case GIVEN_UP -> StoredJobStage.GIVEN_UP;
        },
        job.since(),
        job.window(),
        job.batchId().orElse(null),
        job.alsoIn().orElse(null),
        job.failures());
  }

  static JobRecord fromStored(StoredJobRecord job) {
    return new JobRecord(
        InputMapping.fromStored(job.getOrder()),
        Optional.ofNullable(job.getDeferred()).map(InputMapping::fromStored),
        switch (job.getStage()) {
          case WAITING -> JobRecord.Stage.WAITING;
          case ASSIGNED -> JobRecord.Stage.ASSIGNED;
          case RUNNING -> JobRecord.Stage.RUNNING;
          case DONE -> JobRecord.Stage.DONE;
          case CANCELLED -> JobRecord.Stage.CANCELLED;
          case GIVEN_UP -> JobRecord.Stage.GIVEN_UP;
        },
        job.getSince(),
        job.getWindow(),
        Optional.ofNullable(job.getBatchId()),
        Optional.ofNullable(job.getAlsoIn()),
        job.getFailures());
  }

  static StoredQueuedJob toStored(QueuedJob job) {
    return new StoredQueuedJob(
        job.id(),
        job.window(),
        job.release(),
        job.processing(),
        job.delivery(),
        job.level(),
        orNull(job.due()),
        job.bytes());
  }

  static QueuedJob fromStored(StoredQueuedJob job) {
    return new QueuedJob(
        job.getId(),
        job.getWindow(),
        job.getRelease(),
        job.getProcessing(),
        job.getDelivery(),
        job.getLevel(),
        optional(job.getDue()),
        job.getBytes());
  }

  static StoredFirmBatch toStored(FirmBatch batch) {
    return new StoredFirmBatch(
        batch.id(),
        batch.machineId(),
        batch.start(),
        batch.end(),
        batch.jobCount(),
        batch.parts(),
        batch.reported(),
        switch (batch.stage()) {
          case ASSIGNED -> StoredBatchStage.ASSIGNED;
          case RUNNING -> StoredBatchStage.RUNNING;
          case COMPLETED -> StoredBatchStage.COMPLETED;
          case FAILED -> StoredBatchStage.FAILED;
          case REVOKED -> StoredBatchStage.REVOKED;
        },
        batch.since());
  }

  static FirmBatch fromStored(StoredFirmBatch batch) {
    return new FirmBatch(
        batch.getId(),
        batch.getMachineId(),
        batch.getStart(),
        batch.getEnd(),
        batch.getJobCount(),
        batch.getParts(),
        batch.getReported(),
        switch (batch.getStage()) {
          case ASSIGNED -> FirmBatch.Stage.ASSIGNED;
          case RUNNING -> FirmBatch.Stage.RUNNING;
          case COMPLETED -> FirmBatch.Stage.COMPLETED;
          case FAILED -> FirmBatch.Stage.FAILED;
          case REVOKED -> FirmBatch.Stage.REVOKED;
        },
        batch.getSince());
  }

  static StoredBatchPart toStored(BatchPart part) {
    return new StoredBatchPart(part.jobIds());
  }

  static BatchPart fromStored(StoredBatchPart part) {
    return new BatchPart(part.getJobIds());
  }

  static StoredFinished toStored(RetentionNote finished) {
    return new StoredFinished(
        finished.time(),
        switch (finished.kind()) {
          case JOB -> StoredFinishedKind.JOB;
          case BATCH -> StoredFinishedKind.BATCH;
        },
        finished.id());
  }

  static RetentionNote fromStored(StoredFinished finished) {
    return new RetentionNote(
        finished.getTime(),
        switch (finished.getKind()) {
          case JOB -> RetentionNote.Kind.JOB;
          case BATCH -> RetentionNote.Kind.BATCH;
        },
        finished.getId());
  }

  static StoredMachinePool toStored(MachinePool pool) {
    return new StoredMachinePool(
        pool.definition().map(InputMapping::toStored).orElse(null),
        InputMapping.toStored(pool.policy()),
        eachValue(pool.notices(), InputMapping::toStored),
        pool.passedOverUntil(),
        each(pool.openBatches(), StateMapping::toStored),
        pool.batchesIssued());
  }

  static MachinePool fromStored(StoredMachinePool pool) {
    return new MachinePool(
        Optional.ofNullable(pool.getDefinition()).map(InputMapping::fromStored),
        InputMapping.fromStored(pool.getPolicy()),
        eachValue(pool.getNotices(), InputMapping::fromStored),
        pool.getSkippedUntil(),
        each(pool.getOpen(), StateMapping::fromStored),
        pool.getBatchesIssued());
  }

  static StoredLineStatus toStored(LineStatus status) {
    return new StoredLineStatus(
        status.applied(),
        each(status.waiting(), count -> new StoredLevelCount(count.level(), count.jobs())),
        status.firstWindow(),
        status.queueChanged(),
        status.replanAt(),
        status.replannedAt(),
        status.oldestFinished());
  }

  static LineStatus fromStored(StoredLineStatus status) {
    return new LineStatus(
        status.getApplied(),
        each(
            status.getWaiting(),
            count -> new LineStatus.LevelCount(count.getLevel(), count.getJobs())),
        status.getFirstWindow(),
        status.getQueueChanged(),
        status.getReplanAt(),
        status.getReplannedAt(),
        status.getOldestFinished());
  }

  static StoredLinePlan toStored(LinePlan plan) {
    return new StoredLinePlan(
        plan.version(),
        plan.plannedAt(),
        each(plan.batches(), StateMapping::toStored),
        plan.omittedBatches(),
        toStored(plan.certificate()),
        plan.refined());
  }

  static LinePlan fromStored(StoredLinePlan plan) {
    return new LinePlan(
        plan.getVersion(),
        plan.getPlannedAt(),
        each(plan.getBatches(), StateMapping::fromStored),
        plan.getOmittedBatches(),
        fromStored(plan.getCertificate()),
        plan.getRefined());
  }

  private static StoredTentativeBatch toStored(TentativeBatch batch) {
    return new StoredTentativeBatch(batch.machineId(), batch.level(), batch.start(), batch.end());
  }

  private static TentativeBatch fromStored(StoredTentativeBatch batch) {
    return new TentativeBatch(
        batch.getMachineId(), batch.getLevel(), batch.getStart(), batch.getEnd());
  }

  private static StoredCertificate toStored(Certificate certificate) {
    return new StoredCertificate(
        certificate.objective(),
        certificate.lowerBound(),
        certificate.tolerance(),
        certificate.witness(),
        certificate.omittedWitnesses());
  }

  private static Certificate fromStored(StoredCertificate certificate) {
    return new Certificate(
        certificate.getObjective(),
        certificate.getLowerBound(),
        certificate.getTolerance(),
        certificate.getWitness(),
        certificate.getOmittedWitnesses());
  }
}
