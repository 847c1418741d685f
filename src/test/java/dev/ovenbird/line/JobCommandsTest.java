package dev.ovenbird.line;

import static dev.ovenbird.line.TestLine.DAY;
import static dev.ovenbird.line.TestLine.HOUR;
import static dev.ovenbird.line.TestLine.MINUTE;
import static dev.ovenbird.line.TestLine.START;
import static dev.ovenbird.line.TestLine.contents;
import static dev.ovenbird.line.TestLine.job;
import static dev.ovenbird.line.input.BatchReport.Type.COMPLETED;
import static dev.ovenbird.line.input.BatchReport.Type.FAILED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.TentativeBatch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Resends, revisions and cancellations. */
class JobCommandsTest {

  private final TestLine line = TestLine.withMachines(1);

  private static JobCommand.Submit revision(long revision, long processing) {
    return job("a", revision, START + HOUR, processing, 1, OptionalLong.empty());
  }

  @Test
  void theHighestRevisionWinsAndCancelWinsATieInAnyOrder() {
    var random = new Random(1);
    for (int i = 0; i < 30; i++) {
      List<JobCommand> commands =
          new ArrayList<>(
              List.of(revision(0, HOUR), new JobCommand.Cancel("a", 1), revision(2, 2 * HOUR)));
      boolean tie = i % 2 == 0;
      if (tie) {
        commands.add(new JobCommand.Cancel("a", 2));
      }
      Collections.shuffle(commands, random);
      var shuffled = TestLine.withMachines(1);

      commands.forEach(shuffled::send);

      assertThat(shuffled.state.job("a").orElseThrow().command())
          .isEqualTo(tie ? new JobCommand.Cancel("a", 2) : revision(2, 2 * HOUR));
      assertThat(shuffled.view().waiting()).isEqualTo(tie ? 0 : 1);
      assertThat(shuffled.rejections()).noneMatch(reason -> reason.contains("other content"));
    }
  }

  @Test
  void anOverruledCommandIsRejectedUnlessItIsAResend() {
    line.send(revision(0, HOUR), revision(2, HOUR), new JobCommand.Cancel("a", 2));
    line.send(revision(0, HOUR), revision(2, HOUR), new JobCommand.Cancel("a", 2));
    assertThat(line.rejections()).isEmpty();

    line.send(revision(1, HOUR), revision(0, 2 * HOUR), new JobCommand.Cancel("a", 1));

    assertThat(line.rejections())
        .hasSize(3)
        .allMatch(reason -> reason.startsWith("revision: job a was cancelled at revision 2"));
  }

  /** They are stored, so they must be the same in every release. */
  @Test
  void fingerprintsNeverChange() {
    var submit =
        new JobCommand.Submit(
            "a", 1, OptionalLong.of(2), 3, 4, 5, OptionalLong.empty(), Map.of("k", "v"));

    assertThat(submit.fingerprint()).isEqualTo(-1604500417);
    assertThat(new JobCommand.Cancel("a", 7).fingerprint()).isEqualTo(7);
  }

  @Test
  void aCancellationOfAnUnknownJobIsFlaggedAndKept() {
    line.send(job("a", START + HOUR, HOUR), new JobCommand.Cancel("a ", 0));

    assertThat(line.all(Decision.Rejected.class))
        .singleElement()
        .matches(Decision.Rejected::applied);
    assertThat(line.rejections().get(0)).contains("has no job a ", "starts or ends with a blank");
    assertThat(line.stage("a")).isEqualTo(Stage.WAITING);
    assertThat(line.stage("a ")).isEqualTo(Stage.CANCELLED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a ", " a", "a\t", "a\u00a0", "a\0"})
  void aJobIdWithBlanksAroundItIsFlagged(String id) {
    line.send(job("a b", START, HOUR), job(id, START, HOUR));

    assertThat(line.rejections())
        .singleElement()
        .asString()
        .startsWith("jobId:")
        .endsWith("\"a\".");
    assertThat(line.stage(id)).isEqualTo(Stage.WAITING);
  }

  @Test
  void aMistypedLineIsFlaggedAndInTimeLeavesNoTrace() {
    var typo = new TestLine();
    typo.send(
        new JobCommand.Cancel("a", 0),
        new BatchReport(BatchReport.Type.STARTED, "M1", "B1", START, List.of()));
    typo.down("M1");
    assertThat(typo.rejections()).hasSize(3).allMatch(reason -> reason.startsWith("lineId:"));

    typo.pass(7 * DAY - 1);
    assertThat(typo.isDown("M1")).isTrue();
    typo.pass(1);

    assertThat(typo.storedRecords()).isZero();
  }

  @Test
  void otherContentUnderTheSameRevisionIsRejected() {
    line.send(revision(3, HOUR), revision(3, 2 * HOUR));

    assertThat(line.rejections()).singleElement().asString().startsWith("revision: job a");
    assertThat(line.state.job("a").orElseThrow().command()).isEqualTo(revision(3, HOUR));
  }

  @Test
  void aResentJobWithoutAReleaseIsStillAResend() {
    var order =
        new JobCommand.Submit(
            "a", 0, OptionalLong.empty(), HOUR, 0, 1, OptionalLong.empty(), Map.of());
    line.send(order);
    line.pass(MINUTE);
    line.decisions.clear();

    line.send(order);

    assertThat(line.decisions).isEmpty();
  }

  @Test
  void aRevisionMovesTheJobToItsNewWindow() {
    line.send(revision(0, HOUR), job("a", 1, START + 5 * HOUR, MINUTE, 1, OptionalLong.empty()));
    line.settle();

    assertThat(line.planned())
        .containsExactly(new TentativeBatch("M1", 1, START + 5 * HOUR, START + 5 * HOUR + MINUTE));
  }

  @Test
  void aChangeToAFirmJobIsRejectedButAppliesWhenItReturns() {
    line.send(job("a", START, HOUR));
    line.settle();

    line.send(revision(1, 3 * HOUR), revision(1, 3 * HOUR));
    assertThat(line.rejections())
        .singleElement()
        .asString()
        .contains("already assigned in batch B1");
    line.report(FAILED, line.lastAssigned());
    line.settle();

    assertThat(line.planned()).extracting(TentativeBatch::length).containsExactly(3 * HOUR);
  }

  @Test
  void aFirmJobSentUnchangedAtAHigherRevisionIsNotRejected() {
    JobCommand.Submit job = job("a", START, HOUR);
    line.send(job);
    line.settle();

    line.send(job.atRevision(2));
    assertThat(line.rejections()).isEmpty();

    line.send(revision(1, 3 * HOUR));
    assertThat(line.rejections()).singleElement().asString().contains("submitted at revision 2");
  }

  @Test
  void aFirmJobCancelledDoesNotReturnWhenItsBatchFails() {
    line.send(job("a", START, HOUR), job("b", START, HOUR));
    line.settle();

    line.send(new JobCommand.Cancel("a", 0));
    line.report(FAILED, line.lastAssigned());
    line.settle();

    assertThat(line.stage("a")).isEqualTo(Stage.CANCELLED);
    assertThat(line.jobsOf(line.lastAssigned())).containsExactly("b");
  }

  @Test
  void aDoneJobNeverRunsAgain() {
    line.send(job("a", START, HOUR));
    line.settle();
    line.report(COMPLETED, line.lastAssigned());

    line.send(job("a", START, HOUR), revision(1, HOUR));
    line.pass(DAY);

    assertThat(line.assigned()).hasSize(1);
    assertThat(line.rejections()).singleElement().asString().contains("already done", "new id");
  }

  @Test
  void finishedJobsAreRememberedForAWeekAndThenLeaveNoTrace() {
    line.send(job("a", START, HOUR), new JobCommand.Cancel("b", 0));
    line.settle();
    line.report(COMPLETED, line.lastAssigned());

    line.pass(7 * DAY - MINUTE);
    assertThat(contents(line.state.jobs())).hasSize(2);
    line.pass(2 * MINUTE);

    assertThat(contents(line.state.jobs())).isEmpty();
    assertThat(contents(line.state.closedBatches())).isEmpty();
    assertThat(contents(line.state.batchParts())).isEmpty();
    assertThat(contents(line.state.retentionNotes())).isEmpty();
    assertThat(line.line().wakeAt()).isEqualTo(LineStatus.NEVER);
  }

  @Test
  void aCancelledJobThatCameBackIsNotForgotten() {
    line.send(
        new JobCommand.Cancel("a", 0),
        job("a", 1, START + 30 * DAY, HOUR, 1, OptionalLong.empty()));

    line.pass(8 * DAY);

    assertThat(line.stage("a")).isEqualTo(Stage.WAITING);
  }
}
