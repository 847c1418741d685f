package dev.ovenbird.stream.stored;

import static dev.ovenbird.stream.stored.Conversions.each;

import dev.ovenbird.line.state.BatchPart;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.stream.stored.avro.StoredBatchPart;
import dev.ovenbird.stream.stored.avro.StoredBatchStage;
import dev.ovenbird.stream.stored.avro.StoredFirmBatch;

/** Converts a firm batch and its parts to the stored classes, and back. */
final class BatchMapping {

  private BatchMapping() {}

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
}
