package dev.ovenbird.line;

import static dev.ovenbird.line.TestLine.DAY;
import static dev.ovenbird.line.TestLine.HOUR;
import static dev.ovenbird.line.TestLine.MINUTE;
import static dev.ovenbird.line.TestLine.SECOND;
import static dev.ovenbird.line.TestLine.START;
import static dev.ovenbird.line.TestLine.job;
import static dev.ovenbird.line.TestLine.machines;
import static dev.ovenbird.line.input.BatchReport.Type.COMPLETED;
import static dev.ovenbird.line.input.BatchReport.Type.FAILED;
import static dev.ovenbird.line.input.BatchReport.Type.STARTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.Definition;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.lifecycle.InputProgress;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.Conflict;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.model.Machine;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Assignments, and what machines make of them. */
class ShopFloorTest {

  private final TestLine line = TestLine.withMachines(1);

  @Test
  void aBatchTurnsFirmOneLeadBeforeItsStart() {
    line.send(job("a", START + HOUR, HOUR));

    line.pass(HOUR - MINUTE - 1);
    assertThat(line.assigned()).isEmpty();
    line.pass(1);

    assertThat(line.lastAssigned().start()).isEqualTo(START + HOUR);
  }

  @Test
  void aBatchTwoHoursOverKeepsItsJobsAndItsMachineGetsNothingNew() {
    FirmBatch first = line.assign("a");
    line.report(STARTED, first);
    line.send(job("b", START, HOUR));

    line.pass(3 * HOUR);
    assertThat(line.assigned()).containsExactly(first);
    assertThat(line.all(Decision.Planned.class)).hasSizeLessThan(15);
    line.report(COMPLETED, first);
    line.pass(0);

    assertThat(line.jobsOf(line.lastAssigned())).containsExactly("b");
    assertThat(line.lastAssigned().start()).isEqualTo(line.now);
  }

  @Test
  void workDriftsAwayFromAMachineThatOverruns() {
    var two = TestLine.withMachines(2);
    FirmBatch stuck = two.assign("a");
    two.report(STARTED, stuck);
    two.send(job("b", START + HOUR + 5 * MINUTE, HOUR));

    two.pass(HOUR + 10 * MINUTE);

    assertThat(two.jobsOf(two.lastAssigned())).containsExactly("b");
    assertThat(two.lastAssigned().machineId()).isNotEqualTo(stuck.machineId());
  }

  @Test
  void anEarlyFinishBringsTheNextBatchForward() {
    FirmBatch first = line.assign("a");
    line.report(STARTED, first);
    line.send(job("b", START, HOUR));
    line.pass(10 * MINUTE);

    line.report(COMPLETED, first);
    line.pass(0);

    assertThat(line.lastAssigned().start()).isEqualTo(line.now);
  }

  @Test
  void withoutReportsBatchesEndAsPlanned() {
    line.define(machines(1), false);
    FirmBatch first = line.assign("a");
    line.send(job("b", START, HOUR));

    line.pass(HOUR - MINUTE);
    assertThat(line.stage("a")).isEqualTo(Stage.RUNNING);
    assertThat(line.lastAssigned().start()).isEqualTo(first.end());
    line.pass(MINUTE);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
  }

  @Test
  void ofAPartlyFailedBatchOnlyTheNamedJobsReturn() {
    FirmBatch batch = line.assign("a", "b");

    line.report(FAILED, batch, "typo");
    assertThat(line.rejections()).singleElement().asString().startsWith("failedJobIds: job typo");
    line.report(FAILED, batch, "b");
    line.settle();

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(line.jobsOf(line.lastAssigned())).containsExactly("b");
  }

  @Test
  void aJobIsGivenUpAtItsThirdFailureUntilItIsRevised() {
    line.assign("a");
    for (int failure = 1; failure <= 3; failure++) {
      line.report(FAILED, line.lastAssigned());
      line.report(FAILED, line.lastAssigned());
      line.settle();
    }
    assertThat(line.stage("a")).isEqualTo(Stage.GIVEN_UP);
    assertThat(line.assigned()).hasSize(3);

    line.send(job("a", 1, START, HOUR, 1, OptionalLong.empty()));
    line.settle();

    assertThat(line.stage("a")).isEqualTo(Stage.ASSIGNED);
  }

  @Test
  void aBatchNeverStartedIsRevokedAndGoesToAnotherMachine() {
    var two = TestLine.withMachines(2);
    FirmBatch ignored = two.assign("a");

    two.pass(15 * MINUTE);

    assertThat(two.all(Decision.Revoked.class))
        .singleElement()
        .matches(revoked -> revoked.jobIds().equals(List.of("a")));
    assertThat(two.lastAssigned().machineId()).isNotEqualTo(ignored.machineId());
  }

  @Test
  void downRevokesWhatHasNotStartedAndUpResumes() {
    line.assign("a");

    line.down("M1");
    line.pass(HOUR);
    assertThat(line.stage("a")).isEqualTo(Stage.WAITING);
    assertThat(line.planned()).isEmpty();
    line.up("M1");
    line.settle();

    assertThat(line.assigned()).extracting(FirmBatch::id).containsExactly("B1", "B2");
  }

  @Test
  void aMachineExpectedBackIsPlannedOnButGetsNothingUntilUp() {
    line.send(new MachineNotice("M1", true, START, OptionalLong.of(START + HOUR)));
    line.send(job("a", START, HOUR));
    line.settle();
    assertThat(line.planned()).extracting(TentativeBatch::start).containsExactly(START + HOUR);

    line.pass(2 * HOUR);

    assertThat(line.assigned()).isEmpty();
    assertThat(line.view().blocked(line.now)).isEqualTo(1);
  }

  @Test
  void aStartedBatchStaysOpenThroughDownAndRemoval() {
    FirmBatch batch = line.assign("a");
    line.report(STARTED, batch);

    line.down("M1");
    line.define(List.of(), true);
    line.pass(DAY);
    assertThat(line.stage("a")).isEqualTo(Stage.RUNNING);
    line.report(COMPLETED, batch);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
  }

  @Test
  void retiringALineRevokesItsBatchesAndReusesNoId() {
    line.assign("a");

    line.send(new Definition(Optional.empty(), 0, line.now));
    line.settle();
    assertThat(line.all(Decision.Revoked.class)).hasSize(1);
    line.define(machines(1), true);
    line.settle();

    assertThat(line.lastAssigned().id()).isEqualTo("B2");
  }

  @Test
  void anOlderDefinitionThatCameByAnotherPartitionIsRejected() {
    line.send(new Definition(Optional.empty(), 3, START - MINUTE));

    assertThat(line.view().pool().defined()).isTrue();
    assertThat(line.rejections()).singleElement().asString().contains("sent later");
  }

  @Test
  void completedBeforeStartedEndsTheBatchOnce() {
    FirmBatch batch = line.assign("a");

    line.report(COMPLETED, batch);
    line.report(STARTED, batch);
    line.pass(DAY);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(line.view().pool().openBatches()).isEmpty();
    assertThat(line.rejections()).isEmpty();
  }

  @Test
  void downOvertakingCompletedRunsNoJobTwice() {
    var two = TestLine.withMachines(2);
    FirmBatch batch = two.assign("a");

    two.down(batch.machineId());
    two.report(COMPLETED, batch);
    two.pass(DAY);

    assertThat(two.stage("a")).isEqualTo(Stage.DONE);
    assertThat(two.assigned()).containsExactly(batch);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aJobThatRanInARevokedBatchIsNotQueuedWhenItsNewBatchIsRevokedToo(boolean endsFirst) {
    FirmBatch first = line.assign("a");
    line.pass(31 * MINUTE);
    assertThat(line.assigned()).hasSize(2);

    line.report(endsFirst ? COMPLETED : STARTED, first);
    line.pass(HOUR);
    line.report(COMPLETED, first);
    line.pass(DAY);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
    assertThat(line.assigned()).hasSize(2);
  }

  @Test
  void afterAnOutageControllersGetTimeToDeliverTheirReports() {
    FirmBatch batch = line.assign("a");
    line.now += HOUR;
    line.connectedSince = line.now;

    line.pass(MINUTE);
    line.report(STARTED, batch);
    line.pass(HOUR);

    assertThat(line.all(Decision.Revoked.class)).isEmpty();
  }

  @Test
  void noStartTimesOutWhileReportsLieUnread() {
    FirmBatch batch = line.assign("a");
    line.reportsReadUpTo = line.now;

    line.pass(HOUR);
    assertThat(line.revoked()).isEmpty();
    assertThat(line.line().needsTick(line.now, new InputProgress(START, START + 14 * MINUTE)))
        .isFalse();
    assertThat(line.line().needsTick(line.now, new InputProgress(START, START + 16 * MINUTE)))
        .isTrue();
    line.reportsReadUpTo = line.now;
    line.tick();

    assertThat(line.revoked()).containsExactly(batch.id());
  }

  @Test
  void aMachineThatNeverReportsIsSilentUntilItDoes() {
    line.assign("a");
    assertThat(line.view().silentMachines()).isZero();

    line.pass(16 * MINUTE);
    for (int minute = 0; minute < 120; minute++) {
      line.pass(MINUTE);
      assertThat(line.view().silentMachines()).isOne();
    }
    line.report(STARTED, line.lastAssigned());

    assertThat(line.view().silentMachines()).isZero();
  }

  @Test
  void aSecondFailedThatNamesFewerJobsIsRejectedToo() {
    FirmBatch batch = line.assign("a", "b");

    line.report(FAILED, batch);
    line.report(FAILED, batch, "b", "a");
    assertThat(line.rejections()).isEmpty();
    line.report(FAILED, batch, "a");

    assertThat(line.rejections()).singleElement().asString().contains("named other jobs");
    assertThat(line.conflicts()).containsExactly(Conflict.Kind.ENDING_DISPUTED);
  }

  @Test
  void withoutReportsADownThatIsReadLateStillRevokes() {
    line.define(machines(1), false);
    line.send(job("a", START + MINUTE, HOUR));
    line.settle();
    line.now += 5 * MINUTE;

    line.send(new MachineNotice("M1", true, START + 30 * SECOND, OptionalLong.empty()));

    assertThat(line.stage("a")).isEqualTo(Stage.WAITING);
  }

  @Test
  void aSecondFailedThatNamesOtherJobsIsRejected() {
    FirmBatch batch = line.assign("a", "b");

    line.report(FAILED, batch, "a");
    line.report(FAILED, batch, "a");
    line.report(FAILED, batch, "b");

    assertThat(line.rejections()).singleElement().asString().contains("let job b pass");
  }

  @Test
  void loweringAMachinesLevelRevokesItsBatch() {
    line.define(List.of(Machine.of("M1", 2)), true);
    line.send(job("a", 0, START, HOUR, 2, OptionalLong.empty()));
    line.settle();

    line.define(machines(1), true);

    assertThat(line.stage("a")).isEqualTo(Stage.WAITING);
  }

  @Test
  void aStartReportedYearsAgoDoesNotMakeItsMachineLookStuck() {
    FirmBatch batch = line.assign("a");
    line.send(new BatchReport(STARTED, "M1", batch.id(), START - 3_000 * DAY, List.of()));

    line.send(job("b", START, HOUR));
    line.settle();

    assertThat(line.planned().get(0).start()).isBetween(batch.end(), batch.end() + SECOND);
  }

  @Test
  void aRetiredLineKeepsItsPolicyForWhatItRemembers() {
    var policy = new Policy(0.01, MINUTE, DAY, SECOND, MINUTE, HOUR, 3, 90 * DAY);
    line.define(new LineSpec(machines(1), true, policy));
    line.report(COMPLETED, line.assign("a"));

    line.send(new Definition(Optional.empty(), 0, line.now));
    line.pass(89 * DAY);

    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
  }

  @Test
  void aJobWithoutAReleaseKeepsItsAgeWhenItReturns() {
    line.send(
        new JobCommand.Submit(
            "a", 0, OptionalLong.empty(), HOUR, 0, 1, OptionalLong.empty(), Map.of()));
    line.settle();
    line.report(STARTED, line.lastAssigned());
    line.pass(DAY);

    line.report(FAILED, line.lastAssigned());

    assertThat(line.state.job("a").orElseThrow().window()).isEqualTo(START);
  }

  @Test
  void downOvertakingItsMachinesDefinitionStillCounts() {
    line.down("M2");
    line.define(machines(2), true);

    assertThat(line.view().pool().topLevel(line.now)).isEqualTo(1);
    assertThat(line.rejections()).singleElement().asString().startsWith("machineId:");
  }

  @Test
  void reportsAtOddsWithTheBatchAreRejectedByField() {
    FirmBatch batch = line.assign("a");

    line.send(new BatchReport(STARTED, "M1", "B9", START, List.of()));

    line.report(COMPLETED, batch);
    line.report(FAILED, batch);

    assertThat(line.rejections())
        .map(reason -> reason.split(":", 2)[0])
        .containsExactly("batchId", "type");
    assertThat(line.stage("a")).isEqualTo(Stage.DONE);
  }
}
