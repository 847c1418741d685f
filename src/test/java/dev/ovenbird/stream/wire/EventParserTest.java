package dev.ovenbird.stream.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ovenbird.events.JobAction;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineDefinition;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.events.ReportType;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.stream.Events;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class EventParserTest {

  private static final Instant NOW = Instant.parse("2027-03-01T06:00:00Z");

  private static JobEvent.Builder job() {
    return Events.job("L", "a", NOW, Duration.ofHours(1));
  }

  private static MachineReport.Builder report(ReportType type) {
    return Events.report(type, "L", "M1", NOW).setBatchId("B1");
  }

  private static LineDefinition.Builder line() {
    return Events.line("L", 2);
  }

  static Stream<Arguments> impossibleEvents() {
    Instant seconds = Instant.ofEpochMilli(NOW.getEpochSecond());
    var twin = new MachineDefinition("M", 1);
    return Stream.of(
        arguments("release", job().setRelease(seconds).build()),
        arguments("release", job().setRelease(Instant.ofEpochMilli(Long.MAX_VALUE)).build()),
        arguments("due", job().setDue(Instant.ofEpochMilli(Long.MIN_VALUE)).build()),
        arguments("processingMillis", job().setProcessingMillis(-1L).build()),
        arguments("processingMillis", job().setProcessingMillis(Long.MAX_VALUE).build()),
        arguments("processingMillis", job().setProcessingMillis(null).build()),
        arguments("deliveryMillis", job().setDeliveryMillis(Long.MAX_VALUE).build()),
        arguments("jobId", job().setJobId("x".repeat(500_000)).build()),
        arguments("jobId", job().setJobId("ö".repeat(129)).build()),
        arguments("lineId", job().setLineId(" ").build()),
        arguments("level", job().setLevel(0).build()),
        arguments("revision", job().setRevision(-1).build()),
        arguments("action", job().setAction(JobAction.UNKNOWN).build()),
        arguments("attributes", job().setAttributes(Map.of("a", "x".repeat(17_000))).build()),
        arguments("type", report(ReportType.UNKNOWN).build()),
        arguments("resolved", report(ReportType.UP).setResolved(true).build()),
        arguments("batchId", report(ReportType.STARTED).setBatchId(null).build()),
        arguments(
            "failedJobIds", report(ReportType.COMPLETED).setFailedJobIds(List.of("a")).build()),
        arguments(
            "failedJobIds",
            report(ReportType.FAILED).setFailedJobIds(Collections.nCopies(300_000, "a")).build()),
        arguments("epsilon", line().setEpsilon(Double.NaN).build()),
        arguments("windowMillis", line().setWindowMillis(0).build()),
        arguments("lookAheadMillis", line().setLookAheadMillis(Long.MAX_VALUE).build()),
        arguments("machines.id", line().setMachines(List.of(twin, twin)).build()),
        arguments("machines", Events.line("L", 1_001).build()));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("impossibleEvents")
  void refusesByFieldInAShortMessage(String field, Object event) {
    assertThatThrownBy(
            () -> {
              if (event instanceof JobEvent job) {
                EventParser.command(job);
              } else if (event instanceof MachineReport report) {
                EventParser.report(report);
              } else {
                EventParser.spec((LineDefinition) event);
              }
            })
        .isInstanceOf(InvalidEventException.class)
        .hasMessageStartingWith(field + ": ")
        .message()
        .hasSizeLessThan(200);
  }

  @Test
  void aReportPassesWhateverItsClockSays() {
    MachineReport report =
        report(ReportType.DOWN).setTime(Instant.EPOCH).setExpectedUp(Instant.EPOCH).build();

    assertThat(EventParser.report(report))
        .isEqualTo(new MachineNotice("M1", true, 0, OptionalLong.of(0)));
  }

  @Test
  void theSchemasDefaultsAreTheDefaultPolicy() {
    assertThat(EventParser.spec(line().build()).policy()).isEqualTo(Policy.DEFAULT);
  }
}
