package dev.ovenbird.sim;

import static dev.ovenbird.line.input.BatchReport.Type.COMPLETED;
import static dev.ovenbird.line.input.BatchReport.Type.FAILED;
import static dev.ovenbird.line.input.BatchReport.Type.STARTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.state.LineStatus;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class MachineControllerTest {

  private final MachineController oven =
      new MachineController("oven", batch -> new MachineController.Result(batch.end(), List.of()));

  @Test
  void startsAndEndsOnTime() {
    oven.assign(batch("1", "a"), 1, 1);
    assertThat(oven.nextReportAt()).isEqualTo(10);
    assertThat(reportsAt(9)).isEmpty();
    assertThat(reportsAt(10)).containsExactly(STARTED);
    assertThat(oven.nextReportAt()).isEqualTo(20);
    assertThat(reportsAt(19)).isEmpty();
    assertThat(reportsAt(20)).containsExactly(COMPLETED);
    assertThat(oven.nextReportAt()).isEqualTo(LineStatus.NEVER);
  }

  @Test
  void waitsForEveryPart() {
    assertThat(oven.assign(batch("1", "a"), 1, 2)).isEmpty();
    assertThat(reportsAt(10)).isEmpty();
    assertThat(oven.assign(batch("1", "b"), 2, 2))
        .map(AssignedBatch::jobIds)
        .contains(List.of("a", "b"));
    assertThat(reportsAt(10)).containsExactly(STARTED);
  }

  @Test
  void dropsARevokedBatchUnlessItHasStarted() {
    oven.assign(batch("1", "a"), 1, 1);
    oven.revoke("1");
    assertThat(reportsAt(10)).isEmpty();

    oven.assign(batch("1", "a"), 1, 1);
    assertThat(reportsAt(10)).containsExactly(STARTED);
    oven.revoke("1");
    assertThat(reportsAt(20)).containsExactly(COMPLETED);
  }

  @Test
  void aBreakdownSpoilsTheBatchAndHoldsUpTheNext() {
    oven.assign(batch("1", "a"), 1, 1);
    assertThat(reportsAt(10)).containsExactly(STARTED);
    assertThat(oven.breakDown(15, OptionalLong.empty()))
        .containsExactly(
            new MachineNotice("oven", true, 15, OptionalLong.empty()),
            new BatchReport(FAILED, "oven", "1", 15, List.of()));
    oven.assign(batch("next", "a"), 1, 1);
    assertThat(reportsAt(16)).isEmpty();
    oven.comeUp(17);
    assertThat(reportsAt(17)).containsExactly(STARTED);
  }

  private List<BatchReport.Type> reportsAt(long time) {
    return oven.runUntil(time).stream().map(report -> ((BatchReport) report).type()).toList();
  }

  private static AssignedBatch batch(String batchId, String jobId) {
    return new AssignedBatch("oven", batchId, 10, 20, List.of(jobId));
  }
}
