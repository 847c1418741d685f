package dev.ovenbird.line;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.BatchPart;
import dev.ovenbird.line.state.Finished;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.FirmBatch.Stage;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.line.state.TentativeBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Moves firm batches from stage to stage, and their jobs with them. */
final class BatchLifecycle {

  /** A quarter of the record size that Kafka allows by default. */
  private static final int PART_BYTES = 256 * 1024;

  private final Turn turn;
  private final LineState ledger;
  private final JobLifecycle jobs;

  BatchLifecycle(Turn turn) {
    this.turn = turn;
    this.ledger = turn.ledger();
    this.jobs = new JobLifecycle(turn);
  }

  void assign(TentativeBatch envelope, List<QueuedJob> load) {
    List<List<String>> parts = inParts(load);
    MachinePool floor = turn.floor();
    var batch =
        new FirmBatch(
            "B" + (floor.batchesIssued() + 1),
            envelope.machineId(),
            envelope.start(),
            envelope.start() + load.stream().mapToLong(QueuedJob::processing).max().orElseThrow(),
            load.size(),
            parts.size(),
            floor.spec().reports(),
            Stage.ASSIGNED,
            turn.now());
    ledger.save(floor.issuing(batch));
    for (int part = 1; part <= parts.size(); part++) {
      List<String> jobIds = parts.get(part - 1);
      ledger.loads().put(BatchPart.place(batch.id(), part), new BatchPart(jobIds));
      List<JobCommand.Submit> orders = new ArrayList<>();
      for (String jobId : jobIds) {
        JobRecord job = ledger.job(jobId).orElseThrow();
        jobs.move(job, JobRecord.Stage.ASSIGNED, batch);
        orders.add(job.submitted());
      }
      turn.tell(new Decision.Assigned(batch, part, orders));
    }
  }

  void start(FirmBatch batch, long time) {
    ledger.save(turn.floor().with(batch.at(Stage.RUNNING, time)));
    forEachMember(batch, job -> jobs.move(job, JobRecord.Stage.RUNNING, batch));
  }

  void complete(FirmBatch batch) {
    close(batch, Stage.COMPLETED);
    forEachMember(batch, job -> jobs.move(job, JobRecord.Stage.DONE, batch));
  }

  void fail(FirmBatch batch, Predicate<String> failed) {
    close(batch, Stage.FAILED);
    forEachMember(
        batch,
        job -> {
          if (failed.test(job.id())) {
            jobs.giveBack(job, true);
          } else {
            jobs.move(job, JobRecord.Stage.DONE, batch);
          }
        });
  }

  void revoke(FirmBatch batch, String reason) {
    close(batch, Stage.REVOKED);
    for (int part = 1; part <= batch.parts(); part++) {
      turn.tell(new Decision.Revoked(batch, part, ledger.load(batch, part).jobIds(), reason));
    }
    forEachMember(batch, this::release);
  }

  /** A job that has run in another batch meanwhile must not be queued to run again. */
  private void release(JobRecord job) {
    FirmBatch other = job.alsoIn().flatMap(ledger::batch).orElse(null);
    if (other != null && other.stage() == Stage.RUNNING) {
      jobs.move(job, JobRecord.Stage.RUNNING, other);
    } else if (other != null && other.stage() == Stage.COMPLETED) {
      jobs.move(job, JobRecord.Stage.DONE, other);
    } else {
      jobs.giveBack(job, false);
    }
  }

  /**
   * A revoked batch ran after all: its jobs leave the queue again, and it runs since {@code time}.
   *
   * @return those of its jobs that another batch has taken meanwhile
   */
  List<JobRecord> reclaim(FirmBatch batch, long time) {
    ledger.closedBatches().remove(TableKey.named(batch.id()));
    ledger.save(turn.floor().with(batch.at(Stage.RUNNING, time)));
    List<JobRecord> elsewhere = new ArrayList<>();
    ledger.forEachJobOf(
        batch,
        job -> {
          if (job.stage() == JobRecord.Stage.WAITING) {
            jobs.move(job, JobRecord.Stage.RUNNING, batch);
          } else if (job.batchId().isPresent()) {
            ledger.jobs().put(TableKey.named(job.id()), job.foundIn(batch));
            elsewhere.add(job);
          }
        });
    return elsewhere;
  }

  private void close(FirmBatch batch, Stage stage) {
    FirmBatch closed = batch.at(stage, turn.now());
    ledger.save(turn.floor().with(closed));
    ledger.closedBatches().put(TableKey.named(batch.id()), closed);
    new RetentionSweeper(turn).note(Finished.Kind.BATCH, batch.id());
  }

  /** A reclaimed batch may have lost some of the jobs that it lists. */
  private void forEachMember(FirmBatch batch, Consumer<JobRecord> action) {
    ledger.forEachJobOf(
        batch,
        job -> {
          if (job.in(batch)) {
            action.accept(job);
          }
        });
  }

  private static List<List<String>> inParts(List<QueuedJob> load) {
    List<List<String>> parts = new ArrayList<>();
    int room = 0;
    for (QueuedJob job : load) {
      if (job.bytes() > room) {
        parts.add(new ArrayList<>());
        room = PART_BYTES;
      }
      parts.get(parts.size() - 1).add(job.id());
      room -= job.bytes();
    }
    return parts;
  }
}
