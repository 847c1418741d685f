package dev.ovenbird.line;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.FirmBatch.Stage;
import dev.ovenbird.line.state.JobRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Applies STARTED, COMPLETED and FAILED, in whatever order they come. */
final class BatchReportHandler {

  private static final int MOST_JOBS_NAMED = 100;

  private final Turn turn;
  private final BatchLifecycle batches;

  BatchReportHandler(Turn turn) {
    this.turn = turn;
    this.batches = new BatchLifecycle(turn);
  }

  void take(BatchReport report) {
    Optional<FirmBatch> known = turn.ledger().batch(report.batchId());
    if (known.isEmpty()) {
      turn.refuse(
          "batchId: the line has no batch %s. It was never assigned, or has been forgotten."
              .formatted(report.batchId()));
      return;
    }
    FirmBatch batch = known.get();
    objection(report, batch).ifPresentOrElse(turn::refuse, () -> apply(report, batch));
  }

  private Optional<String> objection(BatchReport report, FirmBatch batch) {
    if (!batch.machineId().equals(report.machineId())) {
      return Optional.of(
          "machineId: batch %s was assigned to machine %s, not %s."
              .formatted(batch.id(), batch.machineId(), report.machineId()));
    }
    if ((report.type() == BatchReport.Type.COMPLETED && batch.stage() == Stage.FAILED)
        || (report.type() == BatchReport.Type.FAILED && batch.stage() == Stage.COMPLETED)) {
      return Optional.of(
          "type: batch %s has already ended as %s, which stands."
              .formatted(batch.id(), batch.stage()));
    }
    if (report.type() == BatchReport.Type.FAILED && batch.stage() == Stage.FAILED) {
      Predicate<String> failed = failedBy(report);
      List<JobRecord> passed = new ArrayList<>();
      turn.ledger()
          .forEachJobOf(
              batch,
              job -> {
                if (job.in(batch) && failed.test(job.id())) {
                  passed.add(job);
                }
              });
      if (!passed.isEmpty()) {
        return Optional.of(
            "failedJobIds: an earlier FAILED for batch %s let job %s pass as done, which stands."
                .formatted(batch.id(), passed.get(0).id()));
      }
    }
    // Going on with a mistyped id would pass a failed job off as done.
    Set<String> strangers = new LinkedHashSet<>(report.failedJobIds());
    for (int part = 1; part <= batch.parts() && !strangers.isEmpty(); part++) {
      turn.ledger().load(batch, part).jobIds().forEach(strangers::remove);
    }
    return strangers.stream()
        .findFirst()
        .map(
            jobId ->
                "failedJobIds: job %s is not in batch %s. Correct the report and send it again."
                    .formatted(jobId, batch.id()));
  }

  private void apply(BatchReport report, FirmBatch batch) {
    boolean resend =
        batch.stage() == Stage.COMPLETED
            || batch.stage() == Stage.FAILED
            || (batch.stage() == Stage.RUNNING && report.type() == BatchReport.Type.STARTED);
    if (resend) {
      return;
    }
    turn.ledger().save(turn.floor().heardFrom(batch.machineId()));
    // A controller's wrong clock must not drag the plan along.
    long earliest = batch.start() - turn.policy().lead();
    long time = Math.min(Math.max(report.time(), earliest), turn.now());
    if (batch.stage() == Stage.REVOKED) {
      reportConflict(batch, batches.reclaim(batch, time));
    } else if (report.type() == BatchReport.Type.STARTED) {
      batches.start(batch, time);
    }
    if (report.type() == BatchReport.Type.STARTED) {
      turn.agenda().replanSoon();
      return;
    }
    if (report.type() == BatchReport.Type.COMPLETED) {
      batches.complete(batch);
    } else {
      batches.fail(batch, failedBy(report));
    }
    // The machine stands idle until it has been given its next batch.
    turn.agenda().replanBy(turn.now());
  }

  private static Predicate<String> failedBy(BatchReport report) {
    Set<String> named = new HashSet<>(report.failedJobIds());
    return jobId -> named.isEmpty() || named.contains(jobId);
  }

  private void reportConflict(FirmBatch batch, List<JobRecord> elsewhere) {
    if (elsewhere.isEmpty()) {
      return;
    }
    String named =
        elsewhere.stream()
            .limit(MOST_JOBS_NAMED)
            .map(job -> job.id() + " in " + job.batchId().orElseThrow())
            .collect(Collectors.joining(", "));
    turn.refuse(
        ("batchId: batch %s ran after it was revoked, and %d of its jobs are in other batches by"
                + " now, where they stay: %s. The report was applied to the rest.")
            .formatted(batch.id(), elsewhere.size(), named));
  }
}
