package dev.ovenbird.line.lifecycle;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.BatchPart;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.FirmBatch.Stage;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.RetentionNote;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.line.state.TentativeBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Moves firm batches from stage to stage, and their jobs with them. */
public final class BatchLifecycle {

  /** A quarter of the record size that Kafka allows by default. */
  private static final int MAX_PART_BYTES = 256 * 1024;

  private final LineState state;
  private final JobLifecycle jobs;
  private final RetentionSweeper retention;
  private final Consumer<Decision> decisions;

  public BatchLifecycle(
      LineState state,
      JobLifecycle jobs,
      RetentionSweeper retention,
      Consumer<Decision> decisions) {
    this.state = state;
    this.jobs = jobs;
    this.retention = retention;
    this.decisions = decisions;
  }

  void assign(TentativeBatch planned, List<QueuedJob> members, long now) {
    List<List<String>> parts = inParts(members);
    MachinePool pool = state.pool();
    var batch =
        new FirmBatch(
            "B" + (pool.batchesIssued() + 1),
            planned.machineId(),
            planned.start(),
            planned.start() + members.stream().mapToLong(QueuedJob::processing).max().orElseThrow(),
            members.size(),
            parts.size(),
            pool.spec().reports(),
            Stage.ASSIGNED,
            now);
    state.save(pool.issuing(batch));
    for (int part = 1; part <= parts.size(); part++) {
      List<String> jobIds = parts.get(part - 1);
      state.batchParts().put(BatchPart.key(batch.id(), part), new BatchPart(jobIds));
      List<JobCommand.Submit> submitted = new ArrayList<>();
      for (String jobId : jobIds) {
        JobRecord job = state.job(jobId).orElseThrow();
        jobs.move(job, JobRecord.Stage.ASSIGNED, batch, now);
        submitted.add(job.submitted());
      }
      decisions.accept(new Decision.Assigned(batch, part, submitted));
    }
  }

  public void start(FirmBatch batch, long time, long now) {
    state.save(state.pool().with(batch.at(Stage.RUNNING, time)));
    forEachMember(batch, job -> jobs.move(job, JobRecord.Stage.RUNNING, batch, now));
  }

  public void complete(FirmBatch batch, long now) {
    close(batch, Stage.COMPLETED, now);
    forEachMember(batch, job -> jobs.move(job, JobRecord.Stage.DONE, batch, now));
  }

  public void fail(FirmBatch batch, Predicate<String> failed, long now) {
    close(batch, Stage.FAILED, now);
    forEachMember(
        batch,
        job -> {
          if (failed.test(job.id())) {
            jobs.takeOutOfBatch(job, true, now);
          } else {
            jobs.move(job, JobRecord.Stage.DONE, batch, now);
          }
        });
  }

  /**
   * Revokes the batches that some machines had not started by {@code asOf}.
   *
   * @param event what happened to the machine, to finish "machine M1 …"
   */
  public void revokeUnstarted(Predicate<String> machineIds, long asOf, String event, long now) {
    MachinePool pool = state.pool();
    for (FirmBatch batch : pool.openBatches()) {
      boolean unstarted =
          batch.stage() == Stage.ASSIGNED && (pool.awaitsReports(batch) || batch.start() > asOf);
      if (unstarted && machineIds.test(batch.machineId())) {
        revoke(batch, "machine " + batch.machineId() + " " + event, now);
      }
    }
  }

  void revoke(FirmBatch batch, String reason, long now) {
    close(batch, Stage.REVOKED, now);
    for (int part = 1; part <= batch.parts(); part++) {
      decisions.accept(new Decision.Revoked(batch, part, state.part(batch, part).jobIds(), reason));
    }
    forEachMember(batch, job -> takeOutOfRevoked(job, now));
  }

  /** A job that has run in another batch meanwhile must not be queued to run again. */
  private void takeOutOfRevoked(JobRecord job, long now) {
    FirmBatch other = job.alsoIn().flatMap(state::batch).orElse(null);
    if (other != null && other.stage() == Stage.RUNNING) {
      jobs.move(job, JobRecord.Stage.RUNNING, other, now);
    } else if (other != null && other.stage() == Stage.COMPLETED) {
      jobs.move(job, JobRecord.Stage.DONE, other, now);
    } else {
      jobs.takeOutOfBatch(job, false, now);
    }
  }

  /**
   * A revoked batch ran after all: its jobs leave the queue again, and it runs since {@code time}.
   *
   * @return those of its jobs that another batch has taken meanwhile
   */
  public List<JobRecord> reclaim(FirmBatch batch, long time, long now) {
    state.closedBatches().remove(TableKey.named(batch.id()));
    state.save(state.pool().with(batch.at(Stage.RUNNING, time)));
    List<JobRecord> elsewhere = new ArrayList<>();
    state.forEachJobOf(
        batch,
        job -> {
          if (job.stage() == JobRecord.Stage.WAITING) {
            jobs.move(job, JobRecord.Stage.RUNNING, batch, now);
          } else if (job.batchId().isPresent()) {
            state.jobs().put(TableKey.named(job.id()), job.foundIn(batch));
            elsewhere.add(job);
          }
        });
    return elsewhere;
  }

  private void close(FirmBatch batch, Stage stage, long now) {
    FirmBatch closed = batch.at(stage, now);
    state.save(state.pool().with(closed));
    state.closedBatches().put(TableKey.named(batch.id()), closed);
    retention.note(RetentionNote.Kind.BATCH, batch.id(), now);
  }

  /** A reclaimed batch may have lost some of the jobs that it lists. */
  private void forEachMember(FirmBatch batch, Consumer<JobRecord> action) {
    state.forEachJobOf(
        batch,
        job -> {
          if (job.in(batch)) {
            action.accept(job);
          }
        });
  }

  private static List<List<String>> inParts(List<QueuedJob> members) {
    List<List<String>> parts = new ArrayList<>();
    int room = 0;
    for (QueuedJob job : members) {
      if (job.bytes() > room) {
        parts.add(new ArrayList<>());
        room = MAX_PART_BYTES;
      }
      parts.get(parts.size() - 1).add(job.id());
      room -= job.bytes();
    }
    return parts;
  }
}
