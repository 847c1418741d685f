package dev.ovenbird.demo;

import static dev.ovenbird.events.ReportType.COMPLETED;
import static dev.ovenbird.events.ReportType.DOWN;
import static dev.ovenbird.events.ReportType.FAILED;
import static dev.ovenbird.events.ReportType.STARTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.demo.Controller.Fate;
import dev.ovenbird.demo.Controller.Load;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.AssignmentType;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.events.ReportType;
import dev.ovenbird.registry.GeneratedClasses;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ControllerTest {

  private final Controller oven =
      new Controller("line", "oven", load -> new Fate(load.end(), List.of()));

  @BeforeAll
  static void trustTheEvents() {
    GeneratedClasses.trust();
  }

  @Test
  void startsAndEndsOnTime() {
    oven.take(batch().build());
    assertThat(reportsAt(9)).isEmpty();
    assertThat(reportsAt(10)).containsExactly(STARTED);
    assertThat(reportsAt(19)).isEmpty();
    assertThat(reportsAt(20)).containsExactly(COMPLETED);
    assertThat(reportsAt(99)).isEmpty();
  }

  @Test
  void waitsForEveryPart() {
    assertThat(oven.take(batch().setParts(2).build())).isEmpty();
    assertThat(reportsAt(10)).isEmpty();
    assertThat(oven.take(batch().setParts(2).setPart(2).setJobIds(List.of("b")).build()))
        .map(Load::jobIds)
        .contains(List.of("a", "b"));
    assertThat(reportsAt(10)).containsExactly(STARTED);
  }

  @Test
  void dropsARevokedBatchUnlessItHasStarted() {
    Assignment revocation = batch().setType(AssignmentType.REVOKED).build();
    oven.take(batch().build());
    oven.take(revocation);
    assertThat(reportsAt(10)).isEmpty();

    oven.take(batch().build());
    assertThat(reportsAt(10)).containsExactly(STARTED);
    oven.take(revocation);
    assertThat(reportsAt(20)).containsExactly(COMPLETED);
  }

  @Test
  void aBreakdownSpoilsTheBatchAndHoldsUpTheNext() {
    oven.take(batch().build());
    assertThat(reportsAt(10)).containsExactly(STARTED);
    assertThat(oven.breakDown(15, OptionalLong.empty()))
        .map(MachineReport::getType)
        .containsExactly(DOWN, FAILED);
    oven.take(batch().setBatchId("next").build());
    assertThat(reportsAt(16)).isEmpty();
    oven.comeUp(17);
    assertThat(reportsAt(17)).containsExactly(STARTED);
  }

  private List<ReportType> reportsAt(long time) {
    return oven.runUntil(time).stream().map(MachineReport::getType).toList();
  }

  private static Assignment.Builder batch() {
    return Assignment.newBuilder()
        .setLineId("line")
        .setMachineId("oven")
        .setBatchId("1")
        .setStart(Instant.ofEpochMilli(10))
        .setEnd(Instant.ofEpochMilli(20))
        .setIssuedAt(Instant.EPOCH)
        .setJobIds(List.of("a"));
  }
}
