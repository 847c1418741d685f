package dev.ovenbird.line;

import static dev.ovenbird.line.TestLine.DAY;
import static dev.ovenbird.line.TestLine.HOUR;
import static dev.ovenbird.line.TestLine.MINUTE;
import static dev.ovenbird.line.TestLine.START;
import static dev.ovenbird.line.TestLine.job;
import static dev.ovenbird.line.input.BatchReport.Type.COMPLETED;
import static dev.ovenbird.line.input.BatchReport.Type.FAILED;
import static dev.ovenbird.line.input.BatchReport.Type.STARTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.ConflictResolution;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.Conflict.Kind;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.model.Machine;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches that run after their revocation, on the wrong machine, or by a wrong clock. */
class LateRunsTest {

  private final TestLine line = new TestLine();

  /** M1 and M2 are equals. M0 may run only jobs of level 1, and the tests' jobs have level 2. */
  LateRunsTest() {
    line.define(List.of(Machine.of("M0", 1), Machine.of("M1", 2), Machine.of("M2", 2)), true);
  }

  private JobCommand.Submit submit(String id, long revision, long processing) {
    return job(id, revision, START, processing, 2, OptionalLong.empty());
  }

  private FirmBatch assign(String... jobIds) {
    Stream.of(jobIds).forEach(id -> line.send(submit(id, 0, HOUR)));
    line.settle();
    return line.lastAssigned();
  }

  /** Assigns the jobs and revokes their batch. They wait until the next replan. */
  private FirmBatch revoked(String... jobIds) {
    FirmBatch batch = assign(jobIds);
    line.down(batch.machineId());
    return batch;
  }

  private static String neighbourOf(FirmBatch batch) {
    return batch.machineId().equals("M1") ? "M2" : "M1";
  }

  private void reportFrom(String machineId, BatchReport.Type type, FirmBatch batch) {
    line.send(new BatchReport(type, machineId, batch.id(), line.now, List.of()));
  }

  private long timesAssigned(String jobId) {
    return line.assigned().stream().filter(batch -> line.jobsOf(batch).contains(jobId)).count();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aJobRevisedWhileRevokedIsDoneAtTheRevisionThatRan(boolean assignedAgain) {
    FirmBatch first = revoked("a");
    line.send(submit("a", 1, 8 * HOUR));
    line.pass(assignedAgain ? MINUTE : 0);

    line.report(STARTED, first);
    line.report(COMPLETED, first);
    line.pass(DAY);

    assertThat(line.status("a").stage()).isEqualTo(Stage.DONE);
    assertThat(line.status("a").command()).isEqualTo(submit("a", 0, HOUR));
    assertThat(line.status("a").batchId()).hasValue(first.id());
    assertThat(line.rejections()).singleElement().asString().contains("a at 0, not 1");
    assertThat(line.conflicts()).containsExactly(Kind.RAN_OLD_REVISION);
  }

  @Test
  void theNewRevisionRunsIfTheOldOneFails() {
    FirmBatch first = revoked("a");
    line.send(submit("a", 1, 8 * HOUR));

    line.report(STARTED, first);
    line.report(FAILED, first);

    assertThat(line.status("a").stage()).isEqualTo(Stage.WAITING);
    assertThat(line.status("a").command().revision()).isOne();
    assertThat(line.status("a").failures()).isZero();
  }

  @Test
  void aLateStartRevokesTheSecondBatchAndItsOtherJobsReturn() {
    FirmBatch first = revoked("a");
    FirmBatch second = assign("b");
    assertThat(line.jobsOf(second)).containsExactly("a", "b");

    line.report(STARTED, first);

    assertThat(line.revoked()).containsExactly(first.id(), second.id());
    assertThat(line.status("a").stage()).isEqualTo(Stage.RUNNING);
    assertThat(line.status("a").batchId()).hasValue(first.id());
    assertThat(line.status("b").stage()).isEqualTo(Stage.WAITING);
    assertThat(line.rejections()).singleElement().asString().contains("B1", "a in B2");
    assertThat(line.conflicts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aJobThatHasRunIsDoneThoughTheOperatorFailsItsSecondBatch(boolean secondStarted) {
    FirmBatch first = revoked("a");
    FirmBatch second = assign("b");
    if (secondStarted) {
      line.report(STARTED, second);
    }

    line.report(STARTED, first);
    line.report(FAILED, second);
    line.settle();
    line.report(COMPLETED, first);
    line.pass(HOUR);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(timesAssigned("a")).isEqualTo(2);
    assertThat(line.conflicts()).containsExactly(Kind.RAN_TWICE);
  }

  @Test
  void ofARevokedBatchThatFailsInPartTheOthersAreDone() {
    FirmBatch first = revoked("a", "b");
    line.settle();

    line.report(FAILED, first, "b");
    line.settle();

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(line.jobsOf(line.lastAssigned())).containsExactly("b");
    assertThat(line.status("b").failures()).isOne();
  }

  @Test
  void aRevokedBatchThatFailsWholeLeavesTheSecondStanding() {
    FirmBatch first = revoked("a");
    line.settle();

    line.report(FAILED, first);

    assertThat(line.revoked()).containsExactly(first.id());
    assertThat(line.stage("a")).isEqualTo(Stage.ASSIGNED);
  }

  @Test
  void aCancelledJobThatRunsIsAConflictAndNoRevisionRunsItAgain() {
    FirmBatch first = revoked("a");
    line.send(new JobCommand.Cancel("a", 0));

    line.report(COMPLETED, first);
    assertThat(line.stage("a")).isEqualTo(Stage.CANCELLED);
    assertThat(line.conflicts()).containsExactly(Kind.RAN_CANCELLED);
    assertThat(line.rejections()).singleElement().asString().contains("cancelled: a");
    line.send(submit("a", 1, HOUR));
    line.pass(HOUR);

    assertThat(line.status("a").stage()).isEqualTo(Stage.DONE);
    assertThat(line.status("a").command().revision()).isZero();
    assertThat(timesAssigned("a")).isOne();
  }

  @Test
  void aJobThatWasGivenUpIsDoneIfARevokedBatchDidIt() {
    FirmBatch first = revoked("a");
    for (int failure = 0; failure < 3; failure++) {
      line.settle();
      line.report(FAILED, line.lastAssigned());
    }
    assertThat(line.stage("a")).isEqualTo(Stage.GIVEN_UP);

    line.report(COMPLETED, first);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
  }

  @Test
  void aBatchMovesToTheEqualOvenThatReportsIt() {
    FirmBatch batch = assign("a");

    reportFrom(neighbourOf(batch), STARTED, batch);
    reportFrom(neighbourOf(batch), STARTED, batch);
    assertThat(line.all(Decision.Revoked.class))
        .singleElement()
        .matches(it -> it.batch().machineId().equals(batch.machineId()));
    assertThat(assign("b").machineId()).as("the oven that is free").isEqualTo(batch.machineId());
    reportFrom(neighbourOf(batch), COMPLETED, batch);
    line.pass(HOUR);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(timesAssigned("a")).isOne();
    assertThat(line.rejections()).singleElement().asString().contains("It has moved there");
    assertThat(line.conflicts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"M0", "M9", "M1 "})
  void aBatchReportedByAnOvenThatMayNotRunItStaysAndDoesNotRunAgain(String machineId) {
    FirmBatch batch = assign("a");

    reportFrom(machineId, STARTED, batch);
    line.pass(HOUR);
    assertThat(line.state.batch(batch.id()).orElseThrow().machineId()).isEqualTo(batch.machineId());
    reportFrom(machineId, COMPLETED, batch);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(timesAssigned("a")).isOne();
    assertThat(line.conflicts()).containsExactly(Kind.WRONG_MACHINE);
    assertThat(line.state.conflicts().all().get(0).machineId()).isEqualTo(machineId);
  }

  @Test
  void aFailedBatchThatIsLoadedNextDoorTakesItsJobsBack() {
    FirmBatch batch = assign("a");
    line.report(FAILED, batch);
    line.settle();

    reportFrom(neighbourOf(batch), STARTED, batch);
    line.report(FAILED, batch);
    assertThat(line.stage("a")).isEqualTo(Stage.RUNNING);
    reportFrom(neighbourOf(batch), COMPLETED, batch);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(line.revoked()).containsExactly("B2");
    assertThat(line.conflicts()).containsExactly(Kind.RAN_TWICE);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1_803_880_800, Long.MIN_VALUE, Long.MAX_VALUE})
  void reportsWithAnImpossibleTimeAreAppliedAtTheServicesAndFlagged(long time) {
    FirmBatch batch = assign("a");
    line.pass(5 * MINUTE);

    line.send(new BatchReport(STARTED, batch.machineId(), batch.id(), time, List.of()));
    assertThat(line.state.batch(batch.id()).orElseThrow().expectedStart()).isEqualTo(line.now);
    line.pass(HOUR);
    line.send(new BatchReport(COMPLETED, batch.machineId(), batch.id(), time, List.of()));

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(line.all(Decision.Rejected.class))
        .hasSize(2)
        .allMatch(it -> it.applied() && it.reason().startsWith("time:"));
  }

  @Test
  void aMistypedJobOrAPaddedBatchIdStillShowsThatTheBatchRan() {
    FirmBatch batch = assign("a");

    line.send(new BatchReport(FAILED, batch.machineId(), batch.id() + " ", line.now, List.of("A")));
    line.pass(HOUR);

    assertThat(line.stage("a")).isEqualTo(Stage.RUNNING);
    assertThat(line.rejections())
        .singleElement()
        .asString()
        .contains("taken to mean B1", "job A is not in");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aConflictIsOpenUntilItIsResolvedOrItsBatchForgotten(boolean resolved) {
    FirmBatch batch = assign("a");
    reportFrom("M0", COMPLETED, batch);
    line.pass(6 * DAY);
    assertThat(line.conflicts()).hasSize(1);

    if (resolved) {
      line.send(new ConflictResolution(batch.id()));
    } else {
      line.pass(DAY);
    }

    assertThat(line.conflicts()).isEmpty();
  }
}
