package dev.ovenbird.stream.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.input.Policy;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

/** No value here is a default, so a field that is not written comes back different. */
class InputEventsTest {

  private static final long NOW = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();

  @Test
  void aJobComesBackUnchanged() {
    var job =
        new JobCommand.Submit(
            "a", 2, OptionalLong.of(NOW), 3, 4, 5, OptionalLong.of(NOW + 6), Map.of("k", "v"));
    assertThat(EventParser.command(InputEvents.job("line", job))).isEqualTo(job);
  }

  @Test
  void aDefinitionComesBackUnchanged() {
    var policy = new Policy(0.5, 2_000, 3_000, 4, 5, 6_000, 7, 8_000);
    var spec = new LineSpec(List.of(new LineSpec.Machine("oven", 2)), false, policy);
    assertThat(EventParser.spec(InputEvents.definition("line", spec))).isEqualTo(spec);
  }

  @Test
  void reportsComeBackUnchanged() {
    for (Input report :
        List.of(
            new BatchReport(BatchReport.Type.STARTED, "oven", "1", NOW, List.of()),
            new BatchReport(BatchReport.Type.COMPLETED, "oven", "1", NOW, List.of()),
            new BatchReport(BatchReport.Type.FAILED, "oven", "1", NOW, List.of("a")),
            new MachineNotice("oven", true, NOW, OptionalLong.of(NOW + 1), true),
            new MachineNotice("oven", false, NOW, OptionalLong.empty()))) {
      assertThat(EventParser.report(InputEvents.report("line", report))).isEqualTo(report);
    }
  }
}
