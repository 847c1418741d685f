package dev.ovenbird.line.handler;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.lifecycle.BatchLifecycle;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.FirmBatch.Stage;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatusDraft;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Applies STARTED, COMPLETED and FAILED, in whatever order they come. */
public final class BatchReportHandler {

  private static final int MAX_JOBS_NAMED = 100;

  private final LineState state;
  private final LineStatusDraft status;
  private final BatchLifecycle batches;
  private final Consumer<Decision> decisions;

  public BatchReportHandler(
      LineState state,
      LineStatusDraft status,
      BatchLifecycle batches,
      Consumer<Decision> decisions) {
    this.state = state;
    this.status = status;
    this.batches = batches;
    this.decisions = decisions;
  }

  public void handle(BatchReport report, long now) {
    Optional<FirmBatch> known = state.batch(report.batchId());
    if (known.isEmpty()) {
      reject(
          "batchId: the line has no batch %s. It was never assigned, or has been forgotten."
              .formatted(report.batchId()));
      return;
    }
    FirmBatch batch = known.get();
    objection(report, batch).ifPresentOrElse(this::reject, () -> apply(report, batch, now));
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
      state.forEachJobOf(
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
    Set<String> notInBatch = new LinkedHashSet<>(report.failedJobIds());
    for (int part = 1; part <= batch.parts() && !notInBatch.isEmpty(); part++) {
      state.part(batch, part).jobIds().forEach(notInBatch::remove);
    }
    return notInBatch.stream()
        .findFirst()
        .map(
            jobId ->
                "failedJobIds: job %s is not in batch %s. Correct the report and send it again."
                    .formatted(jobId, batch.id()));
  }

  private void apply(BatchReport report, FirmBatch batch, long now) {
    boolean resend =
        batch.stage() == Stage.COMPLETED
            || batch.stage() == Stage.FAILED
            || (batch.stage() == Stage.RUNNING && report.type() == BatchReport.Type.STARTED);
    if (resend) {
      return;
    }
    state.save(state.pool().heardFrom(batch.machineId()));
    // Kept within what is possible, or a controller's wrong clock would shift the whole plan.
    long earliest = batch.start() - state.policy().lead();
    long time = Math.min(Math.max(report.time(), earliest), now);
    if (batch.stage() == Stage.REVOKED) {
      reportConflict(batch, batches.reclaim(batch, time, now));
    } else if (report.type() == BatchReport.Type.STARTED) {
      batches.start(batch, time, now);
    }
    if (report.type() == BatchReport.Type.STARTED) {
      status.replanSoon(now);
      return;
    }
    if (report.type() == BatchReport.Type.COMPLETED) {
      batches.complete(batch, now);
    } else {
      batches.fail(batch, failedBy(report), now);
    }
    // The machine stands idle until it has been given its next batch.
    status.replanBy(now);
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
            .limit(MAX_JOBS_NAMED)
            .map(job -> job.id() + " in " + job.batchId().orElseThrow())
            .collect(Collectors.joining(", "));
    reject(
        ("batchId: batch %s ran after it was revoked, and %d of its jobs are in other batches by"
                + " now, where they stay: %s. The report was applied to the rest.")
            .formatted(batch.id(), elsewhere.size(), named));
  }

  private void reject(String reason) {
    decisions.accept(new Decision.Rejected(reason));
  }
}
