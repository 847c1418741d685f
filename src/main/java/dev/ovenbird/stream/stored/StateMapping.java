package dev.ovenbird.stream.stored;

import static dev.ovenbird.stream.stored.Conversions.each;
import static dev.ovenbird.stream.stored.Conversions.eachValue;
import static dev.ovenbird.stream.stored.Conversions.optional;
import static dev.ovenbird.stream.stored.Conversions.orNull;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.state.BatchPart;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobCounts;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LastRun;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.NoticeHistory;
import dev.ovenbird.line.state.Placement;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.RetentionNote;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.stream.stored.avro.StoredBatchPart;
import dev.ovenbird.stream.stored.avro.StoredBatchStage;
import dev.ovenbird.stream.stored.avro.StoredCertificate;
import dev.ovenbird.stream.stored.avro.StoredFirmBatch;
import dev.ovenbird.stream.stored.avro.StoredJobRecord;
import dev.ovenbird.stream.stored.avro.StoredJobStage;
import dev.ovenbird.stream.stored.avro.StoredLastRun;
import dev.ovenbird.stream.stored.avro.StoredLevelCount;
import dev.ovenbird.stream.stored.avro.StoredLinePlan;
import dev.ovenbird.stream.stored.avro.StoredLineStatus;
import dev.ovenbird.stream.stored.avro.StoredMachinePool;
import dev.ovenbird.stream.stored.avro.StoredNoticeHistory;
import dev.ovenbird.stream.stored.avro.StoredPlacement;
import dev.ovenbird.stream.stored.avro.StoredQueuedJob;
import dev.ovenbird.stream.stored.avro.StoredRetentionNote;
import dev.ovenbird.stream.stored.avro.StoredRetentionNoteKind;
import dev.ovenbird.stream.stored.avro.StoredTentativeBatch;
import java.util.List;
import java.util.Optional;

/** Converts the records of a line's state to their stored classes, and back. */
final class StateMapping {

  private StateMapping() {}

  static StoredJobRecord toStored(JobRecord job) {
    return new StoredJobRecord(
        InputMapping.toStored(job.command()),
        job.deferred().map(InputMapping::toStored).orElse(null),
        toStored(job.stage()),
        job.since(),
        job.window(),
        job.batchId().orElse(null),
        null,
        job.failures(),
        each(job.otherPlacements(), StateMapping::toStored),
        job.overruled());
  }

  private static StoredJobStage toStored(JobRecord.Stage stage) {
    return switch (stage) {
      case WAITING -> StoredJobStage.WAITING;
      case ASSIGNED -> StoredJobStage.ASSIGNED;
      case RUNNING -> StoredJobStage.RUNNING;
      case DONE -> StoredJobStage.DONE;
      case CANCELLED -> StoredJobStage.CANCELLED;
      case GIVEN_UP -> StoredJobStage.GIVEN_UP;
    };
  }

  static JobRecord fromStored(StoredJobRecord job) {
    return new JobRecord(
        InputMapping.fromStored(job.getOrder()),
        Optional.ofNullable(job.getDeferred()).map(InputMapping::fromStored),
        fromStored(job.getStage()),
        job.getSince(),
        job.getWindow(),
        Optional.ofNullable(job.getBatchId()),
        otherPlacements(job),
        job.getFailures(),
        job.getOverruled());
  }

  private static JobRecord.Stage fromStored(StoredJobStage stage) {
    return switch (stage) {
      case WAITING -> JobRecord.Stage.WAITING;
      case ASSIGNED -> JobRecord.Stage.ASSIGNED;
      case RUNNING -> JobRecord.Stage.RUNNING;
      case DONE -> JobRecord.Stage.DONE;
      case CANCELLED -> JobRecord.Stage.CANCELLED;
      case GIVEN_UP -> JobRecord.Stage.GIVEN_UP;
    };
  }

  /** Format 1 named only the other batch. {@code Format1Upgrade} looks up how far that has come. */
  private static List<Placement> otherPlacements(StoredJobRecord job) {
    boolean firm = fromStored(job.getStage()).firm();
    if (firm && job.getAlsoIn() != null && !job.getAlsoIn().equals(job.getBatchId())) {
      var submit = (JobCommand.Submit) InputMapping.fromStored(job.getOrder());
      return List.of(new Placement(job.getAlsoIn(), submit, JobRecord.Stage.RUNNING));
    }
    return each(job.getOtherPlacements(), StateMapping::fromStored);
  }

  private static StoredPlacement toStored(Placement placement) {
    return new StoredPlacement(
        placement.batchId(),
        InputMapping.submitToStored(placement.carried()),
        toStored(placement.stage()));
  }

  private static Placement fromStored(StoredPlacement placement) {
    return new Placement(
        placement.getBatchId(),
        InputMapping.fromStored(placement.getCarried()),
        fromStored(placement.getStage()));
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
        job.bytes(),
        InputMapping.toStored(job.traits()));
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
        job.getBytes(),
        InputMapping.fromStored(job.getTraits()));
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
        batch.since(),
        batch.reportedBy(),
        batch.interrupted(),
        batch.failedJobs(),
        batch.setup(),
        batch.family(),
        batch.size());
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
        batch.getSince(),
        batch.getReportedBy(),
        batch.getInterrupted(),
        batch.getFailedJobs(),
        batch.getSetup(),
        batch.getFamily(),
        batch.getSize() == null ? batch.getJobCount() : batch.getSize());
  }

  static StoredBatchPart toStored(BatchPart part) {
    return new StoredBatchPart(part.jobIds(), each(part.carried(), InputMapping::submitToStored));
  }

  static BatchPart fromStored(StoredBatchPart part) {
    return new BatchPart(part.getJobIds(), each(part.getCarried(), InputMapping::fromStored));
  }

  static StoredRetentionNote toStored(RetentionNote note) {
    return new StoredRetentionNote(
        note.time(),
        switch (note.kind()) {
          case JOB -> StoredRetentionNoteKind.JOB;
          case BATCH -> StoredRetentionNoteKind.BATCH;
          case MACHINE -> StoredRetentionNoteKind.MACHINE;
        },
        note.id());
  }

  static RetentionNote fromStored(StoredRetentionNote note) {
    return new RetentionNote(
        note.getTime(),
        switch (note.getKind()) {
          case JOB -> RetentionNote.Kind.JOB;
          case BATCH -> RetentionNote.Kind.BATCH;
          case MACHINE -> RetentionNote.Kind.MACHINE;
        },
        note.getId());
  }

  static StoredMachinePool toStored(MachinePool pool) {
    return new StoredMachinePool(
        pool.definition().map(DefinitionMapping::toStored).orElse(null),
        DefinitionMapping.toStored(pool.policy()),
        eachValue(pool.notices(), InputMapping::toStored),
        pool.passedOverUntil(),
        each(pool.openBatches(), StateMapping::toStored),
        pool.batchesIssued(),
        eachValue(pool.lastRuns(), run -> new StoredLastRun(run.family(), run.time())));
  }

  static MachinePool fromStored(StoredMachinePool pool) {
    return new MachinePool(
        Optional.ofNullable(pool.getDefinition()).map(DefinitionMapping::fromStored),
        DefinitionMapping.fromStored(pool.getPolicy()),
        eachValue(pool.getNotices(), InputMapping::fromStored),
        pool.getSkippedUntil(),
        each(pool.getOpen(), StateMapping::fromStored),
        pool.getBatchesIssued(),
        eachValue(pool.getLastRuns(), run -> new LastRun(run.getFamily(), run.getTime())));
  }

  static StoredNoticeHistory toStored(NoticeHistory history) {
    return new StoredNoticeHistory(
        each(history.recent(), InputMapping::toStored),
        history.orderedUpTo(),
        history.changedAt(),
        history.wasInLine());
  }

  static NoticeHistory fromStored(StoredNoticeHistory history) {
    return new NoticeHistory(
        each(history.getRecent(), InputMapping::fromStored),
        history.getOrderedUpTo(),
        history.getChangedAt(),
        history.getWasInLine());
  }

  static StoredLineStatus toStored(LineStatus status) {
    return new StoredLineStatus(
        status.applied(),
        each(status.waiting(), count -> new StoredLevelCount(count.level(), count.jobs())),
        status.firstWindow(),
        status.queueChanged(),
        status.replanAt(),
        status.replannedAt(),
        status.oldestFinished(),
        status.lateUnplanned(),
        status.planningFailure().orElse(null),
        status.fromFormat1(),
        status.waitingWithTraits());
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
        status.getOldestFinished(),
        status.getLateUnplanned(),
        Optional.ofNullable(status.getPlanningFailure()),
        status.getFromFormat1(),
        status.getWaitingWithTraits());
  }

  static StoredLinePlan toStored(LinePlan plan) {
    return new StoredLinePlan(
        plan.version(),
        plan.plannedAt(),
        each(plan.batches(), StateMapping::toStored),
        plan.omittedBatches(),
        toStored(plan.certificate()),
        plan.refined(),
        plan.jobs().planned(),
        plan.jobs().blocked(),
        plan.jobs().beyondLookAhead(),
        plan.jobs().lessUrgent());
  }

  static LinePlan fromStored(StoredLinePlan plan) {
    return new LinePlan(
        plan.getVersion(),
        plan.getPlannedAt(),
        each(plan.getBatches(), StateMapping::fromStored),
        plan.getOmittedBatches(),
        fromStored(plan.getCertificate()),
        plan.getRefined(),
        new JobCounts(
            plan.getPlannedJobs(),
            plan.getBlockedJobs(),
            plan.getBeyondLookAheadJobs(),
            plan.getLessUrgentJobs()));
  }

  private static StoredTentativeBatch toStored(TentativeBatch batch) {
    return new StoredTentativeBatch(
        batch.machineId(),
        batch.level(),
        batch.start(),
        batch.end(),
        batch.setup(),
        batch.family(),
        batch.size(),
        batch.jobIds());
  }

  private static TentativeBatch fromStored(StoredTentativeBatch batch) {
    return new TentativeBatch(
        batch.getMachineId(),
        batch.getLevel(),
        batch.getStart(),
        batch.getEnd(),
        batch.getSetup(),
        batch.getFamily(),
        batch.getSize(),
        batch.getJobIds());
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
