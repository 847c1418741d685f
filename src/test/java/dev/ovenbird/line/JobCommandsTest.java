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

import dev.ovenbird.line.input.JobCommand;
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
      assertThat(shuffled.rejections()).isEmpty();
    }
  }

  @Test
  void otherContentUnderTheSameRevisionIsRefused() {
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
  void aChangeToAFirmJobIsRefusedButAppliesWhenItReturns() {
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
