package dev.ovenbird.line;

import static dev.ovenbird.line.TestLine.DAY;
import static dev.ovenbird.line.TestLine.HOUR;
import static dev.ovenbird.line.TestLine.MINUTE;
import static dev.ovenbird.line.TestLine.SECOND;
import static dev.ovenbird.line.TestLine.START;
import static dev.ovenbird.line.TestLine.job;
import static dev.ovenbird.line.TestLine.machines;
import static dev.ovenbird.line.input.BatchReport.Type.COMPLETED;
import static dev.ovenbird.line.input.BatchReport.Type.STARTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.ConflictResolution;
import dev.ovenbird.line.input.Definition;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.state.Conflict.Kind;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord.Stage;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DOWN and UP, by clocks that may be wrong. */
class BreakdownsTest {

  private final TestLine line = TestLine.withMachines(1);

  private static MachineNotice down(long time) {
    return new MachineNotice("M1", true, time, OptionalLong.empty());
  }

  private static MachineNotice up(long time) {
    return new MachineNotice("M1", false, time, OptionalLong.empty());
  }

  private FirmBatch runningWithoutReports() {
    line.define(machines(1), false);
    FirmBatch batch = line.assign("a");
    line.pass(MINUTE);
    assertThat(line.stage("a")).isEqualTo(Stage.RUNNING);
    return batch;
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1_803_880_800, 1_803_888_000_000L, Long.MAX_VALUE, Long.MIN_VALUE})
  void aDownByAWrongClockTakesEffectAtOnce(long time) {
    line.up("M1");
    line.assign("a");

    line.send(new MachineNotice("M1", true, time, OptionalLong.of(time)));
    long downAt = line.now;
    line.pass(DAY);

    assertThat(line.state.pool().downNotice("M1").orElseThrow().time()).isEqualTo(downAt);
    assertThat(line.stage("a")).isEqualTo(Stage.WAITING);
    assertThat(line.rejections()).singleElement().asString().startsWith("time:");
  }

  @Test
  void aTrueUpEndsADownDatedAheadAndAResendOfThatChangesNothing() {
    MachineNotice ahead = down(START + 50 * MINUTE);
    line.send(ahead);
    line.pass(10 * MINUTE);

    line.up("M1");
    line.send(ahead);
    assertThat(line.isDown("M1")).isFalse();
    line.pass(2 * HOUR);
    line.send(ahead);

    assertThat(line.isDown("M1")).isFalse();
    assertThat(line.rejections()).hasSize(1);
  }

  @Test
  void thatUpCountsAlsoWhenBothAreReadLate() {
    line.now = START + 30 * MINUTE;

    line.send(down(START + 50 * MINUTE), up(START + 10 * MINUTE));

    assertThat(line.isDown("M1")).isFalse();
  }

  @Test
  void aControllerWithoutAClockIsFollowedInOrderOfArrival() {
    line.send(down(0), up(0), down(0), down(0));

    assertThat(line.isDown("M1")).isTrue();
    assertThat(line.rejections()).hasSize(3);
  }

  @Test
  void anOvertakenNoticeIsRejectedButAPersonsTakesEffect() {
    line.send(up(START), down(START - 5 * MINUTE), down(START));
    assertThat(line.isDown("M1")).isFalse();
    assertThat(line.rejections()).hasSize(2).allMatch(reason -> reason.contains("M1 stays up"));

    line.send(
        new MachineNotice("M1", true, START - 5 * MINUTE, OptionalLong.empty(), true), up(START));

    assertThat(line.isDown("M1")).isTrue();
    assertThat(line.rejections()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMachineThatLeavesWhileDownReturnsDown(boolean retired) {
    line.down("M1");

    line.send(
        new Definition(retired ? Optional.empty() : Optional.of(LineSpec.UNDEFINED), 0, line.now));
    line.pass(30 * DAY);
    line.define(machines(1), true);
    line.send(job("a", START, HOUR));
    line.pass(HOUR);

    assertThat(line.assigned()).isEmpty();
  }

  @Test
  void aMistypedMachineIsFlaggedAndInTimeForgotten() {
    line.pass(MINUTE);
    int stored = line.storedRecords();

    line.down("M1 ");
    assertThat(line.rejections()).singleElement().asString().contains("no machine M1 ", "blank");
    line.pass(7 * DAY);

    assertThat(line.state.pool().notices()).isEmpty();
    assertThat(line.storedRecords()).isEqualTo(stored);
  }

  @ParameterizedTest
  @EnumSource(names = {"COMPLETED", "FAILED"})
  void withoutReportsAnInterruptedBatchWaitsForSomeoneToEndIt(BatchReport.Type ending) {
    FirmBatch batch = runningWithoutReports();

    line.down("M1");
    line.pass(HOUR);
    line.up("M1");
    line.send(job("b", START, HOUR), new ConflictResolution(batch.id()));
    line.pass(DAY);
    assertThat(line.stage("a")).isEqualTo(Stage.RUNNING);
    assertThat(line.stage("b")).isEqualTo(Stage.WAITING);
    assertThat(line.conflicts()).containsExactly(Kind.INTERRUPTED);
    line.report(ending, batch);

    assertThat(line.stage("a")).isEqualTo(ending == COMPLETED ? Stage.DONE : Stage.WAITING);
    assertThat(line.conflicts()).isEmpty();
    line.pass(DAY);
    assertThat(line.stage("b")).isEqualTo(Stage.DONE);
  }

  @Test
  void withoutReportsADownJustAfterAStartThatItPredatesRevokes() {
    FirmBatch batch = runningWithoutReports();

    line.send(down(batch.start() - SECOND));
    line.pass(DAY);

    assertThat(line.revoked()).containsExactly(batch.id());
    assertThat(line.stage("a")).isEqualTo(Stage.WAITING);
  }

  @Test
  void withoutReportsADownThatItsUpOvertookStillInterrupts() {
    runningWithoutReports();
    line.pass(30 * MINUTE);

    line.send(up(line.now), down(line.now - 10 * MINUTE));
    line.pass(DAY);

    assertThat(line.stage("a")).isEqualTo(Stage.RUNNING);
  }

  @Test
  void withoutReportsADownThatComesAfterThePlannedEndIsAConflict() {
    FirmBatch batch = runningWithoutReports();
    line.pass(2 * HOUR);

    line.send(down(batch.end() - MINUTE));

    assertThat(line.conflicts()).containsExactly(Kind.ENDING_DISPUTED);
    assertThat(line.rejections()).singleElement().asString().contains("taken as done: B1");
  }

  @Test
  void switchingReportsOffDoesNotEndABatchWhoseMachineWentDown() {
    line.report(STARTED, line.assign("a"));
    line.down("M1");

    line.define(machines(1), false);
    line.pass(DAY);

    assertThat(line.stage("a")).isEqualTo(Stage.RUNNING);
  }
}
