package dev.ovenbird.line;

import static dev.ovenbird.line.TestLine.contents;
import static dev.ovenbird.line.TestLine.job;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.line.state.TentativeBatchFinder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What must hold of a line whatever has happened to it. Follows its decisions as a plant would. */
final class Invariants {

  private final TestLine line;
  private final Set<String> submitted = new HashSet<>();
  private final Map<String, JobRecord> lastStatus = new HashMap<>();
  private final Map<String, FirmBatch> asAssigned = new HashMap<>();
  private List<FirmBatch> openBefore = List.of();
  private long version;
  private int decisionsSeen;

  Invariants(TestLine line) {
    this.line = line;
  }

  /** Call after every input, and after every tick with none. */
  void checkAfter(Optional<Input> input) {
    if (input.orElse(null) instanceof JobCommand order) {
      submitted.add(order.jobId());
    }
    List<FirmBatch> assignedNow = new ArrayList<>();
    for (Decision decision : line.decisions.subList(decisionsSeen, line.decisions.size())) {
      if (decision instanceof Decision.JobChanged moved) {
        noJobRunsTwice(lastStatus.put(moved.job().id(), moved.job()), moved.job());
      } else if (decision instanceof Decision.Assigned assigned) {
        noIneligibleMachineOrEarlyStart(assigned);
        assertThat(asAssigned.put(assigned.batch().id(), assigned.batch())).isNull();
        assignedNow.add(assigned.batch());
      } else if (decision instanceof Decision.Planned planned) {
        assertThat(planned.plan().version()).isEqualTo(++version);
        assertThat(planned.plan().certificate().gap()).isNotNegative();
        noOverlapInThePlan(planned.plan());
      }
    }
    decisionsSeen = line.decisions.size();
    noOverlapWithOpenBatches(assignedNow);
    noJobIsLost();
    firmBatchesNeverMove();
    if (input.isEmpty() && !line.state.status().queueChanged()) {
      everyJobThatCanBePlannedIs();
    }
    openBefore = line.state.pool().openBatches();
  }

  private static void noJobRunsTwice(JobRecord before, JobRecord after) {
    if (before == null) {
      return;
    }
    assertThat(before.stage()).as("stage of %s, moved again", before.id()).isNotEqualTo(Stage.DONE);
    assertThat(after.command().revision()).isGreaterThanOrEqualTo(before.command().revision());
    if (after.stage() == Stage.ASSIGNED) {
      assertThat(before.stage()).isEqualTo(Stage.WAITING);
    }
    // It changes batch only by way of the queue, or to one that has turned out to hold it.
    if (before.batchId().isPresent() && after.batchId().isPresent()) {
      assertThat(after.batchId()).isIn(before.batchId(), after.alsoIn());
    }
    if (before.stage().dropped() && !after.stage().dropped()) {
      assertThat(after.command().revision()).isGreaterThan(before.command().revision());
    }
  }

  private void noIneligibleMachineOrEarlyStart(Decision.Assigned assigned) {
    MachinePool pool = line.state.pool();
    FirmBatch batch = assigned.batch();
    int level =
        pool.spec().machines().stream()
            .filter(machine -> machine.id().equals(batch.machineId()))
            .findFirst()
            .orElseThrow()
            .level();
    assertThat(pool.downNotice(batch.machineId())).isEmpty();
    assertThat(batch.start()).isBetween(line.now, line.now + pool.policy().lead());
    assertThat(assigned.jobs())
        .isNotEmpty()
        .allMatch(job -> job.level() <= level)
        .allMatch(job -> job.release().orElse(0) <= batch.start())
        .allMatch(job -> job.processing() <= batch.end() - batch.start());
  }

  private void noOverlapInThePlan(LinePlan plan) {
    Map<String, Long> free = new HashMap<>();
    for (TentativeBatch batch : plan.batches()) {
      assertThat(batch.start())
          .isGreaterThanOrEqualTo(free.getOrDefault(batch.machineId(), line.now));
      free.put(batch.machineId(), batch.end());
    }
  }

  private void noOverlapWithOpenBatches(List<FirmBatch> assignedNow) {
    List<FirmBatch> earlier = new ArrayList<>(line.state.pool().openBatches());
    earlier.removeAll(assignedNow);
    for (FirmBatch batch : assignedNow) {
      assertThat(earlier)
          .filteredOn(other -> other.machineId().equals(batch.machineId()))
          .allMatch(other -> !batch.reported() && other.expectedEnd() <= batch.start());
      earlier.add(batch);
    }
  }

  private void noJobIsLost() {
    List<JobRecord> jobs = contents(line.state.jobs());
    assertThat(jobs.stream().map(JobRecord::id).collect(Collectors.toSet())).isEqualTo(submitted);
    Set<String> open =
        line.state.pool().openBatches().stream().map(FirmBatch::id).collect(Collectors.toSet());
    List<String> waiting = new ArrayList<>();
    for (JobRecord job : jobs) {
      assertThat(lastStatus.get(job.id()).stage()).isEqualTo(job.stage());
      if (job.stage() == Stage.WAITING) {
        waiting.add(job.id());
      } else if (job.stage() == Stage.ASSIGNED || job.stage() == Stage.RUNNING) {
        assertThat(open).contains(job.batchId().orElseThrow());
      }
    }
    assertThat(contents(line.state.queue()).stream().map(QueuedJob::id).sorted())
        .isEqualTo(waiting);
    assertThat(line.view().waiting()).isEqualTo(waiting.size());
  }

  private void firmBatchesNeverMove() {
    for (FirmBatch before : openBefore) {
      FirmBatch now = line.state.batch(before.id()).orElseThrow();
      FirmBatch assigned = asAssigned.get(before.id());
      assertThat(now.at(assigned.stage(), assigned.since())).isEqualTo(assigned);
      if (before.stage() == FirmBatch.Stage.RUNNING) {
        assertThat(now.stage()).isNotIn(FirmBatch.Stage.ASSIGNED, FirmBatch.Stage.REVOKED);
      }
    }
  }

  private void everyJobThatCanBePlannedIs() {
    var finder =
        new TentativeBatchFinder(line.state.plan().map(LinePlan::batches).orElse(List.of()));
    long horizon = line.now + line.state.pool().policy().lookAhead();
    int topLevel = line.state.pool().topLevel(line.now);
    assertThat(contents(line.state.queue()))
        .filteredOn(job -> job.level() <= topLevel && job.window() <= horizon)
        .allMatch(job -> finder.batchOf(job).isPresent());
  }
}
