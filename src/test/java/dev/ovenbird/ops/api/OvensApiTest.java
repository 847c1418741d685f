package dev.ovenbird.ops.api;

import static dev.ovenbird.ops.StagedInstance.DAWN;
import static dev.ovenbird.ops.StagedInstance.HOUR;
import static dev.ovenbird.ops.StagedInstance.MINUTE;
import static dev.ovenbird.ops.StagedPlant.SETUP;
import static dev.ovenbird.ops.StagedPlant.lot;
import static dev.ovenbird.ops.StagedPlant.open;
import static dev.ovenbird.ops.StagedPlant.oven;
import static dev.ovenbird.ops.StagedPlant.ovens;
import static dev.ovenbird.ops.StagedPlant.serviced;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.ops.StagedInstance;
import dev.ovenbird.ops.StagedPlant;
import dev.ovenbird.solver.Goal;
import java.util.OptionalLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What the API and the metrics say of ovens with capacities, families and calendars. */
class OvensApiTest {

  private static final long DUE = DAWN + 99 * HOUR;

  @AutoClose private final StagedInstance instance = new StagedInstance();
  private int lines;

  @Test
  void batchesHaveFamilySizeAndSetupAndMachinesTheirCalendars() throws Exception {
    StagedPlant.stageMorning(instance);

    JsonNode line = instance.web.json("/api/lines/hall?machine=OVEN-1");

    assertThat(line.at("/assignments/0/family").asText()).isEqualTo("cure");
    assertThat(line.at("/assignments/0/size")).hasToString("85");
    assertThat(line.at("/plan/batches/0/family").asText()).isEqualTo("dry");
    assertThat(line.at("/plan/batches/0/size")).hasToString("62.5");
    assertThat(line.at("/plan/batches/0/setup").asLong()).isEqualTo(SETUP);
    assertThat(line.at("/machines/0/capacity")).hasToString("100");
    assertThat(line.at("/machines/0/closed").toString())
        .contains(stretch(DAWN + 8 * HOUR, DAWN + 24 * HOUR));
    assertThat(line.at("/machines/2/downtime/0"))
        .hasToString(stretch(DAWN + 2 * HOUR, DAWN + 4 * HOUR));
    assertThat(instance.web.json("/api/lines/hall/loads?machine=OVEN-2").findValuesAsText("jobId"))
        .containsExactly("LOT-4201", "LOT-4202", "LOT-4203");
    assertThat(instance.web.metrics()).contains("ovenbird_batch_fill_ratio{line=\"hall\"} 0.85");
  }

  @Test
  void anIdleOvenNamesWhatHoldsUpItsNextBatch() throws Exception {
    assertThat(idle(ovens(oven("A")), lot("j", "cure", 1, DAWN + HOUR, DUE)))
        .isEqualTo("JOB_NOT_RELEASED 60 j");
    assertThat(
            idle(
                ovens(serviced(oven("A"), DAWN + HOUR, DAWN + 3 * HOUR)),
                lot("j", "cure", 1, DAWN, DUE)))
        .isEqualTo("MAINTENANCE_AHEAD 180");
    assertThat(
            idle(
                ovens(serviced(oven("A"), DAWN + HOUR, DAWN + 3 * HOUR)),
                lot("j", "cure", 1, DAWN + 5 * HOUR, DUE)))
        .as("the maintenance is over before the job comes")
        .isEqualTo("JOB_NOT_RELEASED 300 j");
    assertThat(idle(ovens(open(oven("A"), 5, 7)), lot("j", "cure", 1, DAWN + 2 * HOUR, DUE)))
        .isEqualTo("SHIFT_ENDS 1380");
  }

  @Test
  void anIdleOvenWithoutABatchSaysWhy() throws Exception {
    assertThat(idle(ovens(oven("A")))).isEqualTo("NO_JOBS");
    assertThat(idle(ovens(serviced(oven("A"), DAWN, DAWN + HOUR)))).isEqualTo("MAINTENANCE 60");
    assertThat(idle(ovens(open(oven("A"), 8, 16)))).isEqualTo("CLOSED 120");
    assertThat(instance.web.metrics())
        .contains(
            "ovenbird_machines_in_maintenance{line=\"2\"} 1.0",
            "ovenbird_machines_closed{line=\"2\"} 0.0",
            "ovenbird_machines_closed{line=\"3\"} 1.0");
    assertThat(idle(ovens(oven("A", "dry")), lot("j", "cure", 1, DAWN, DUE)))
        .isEqualTo("NO_SUITABLE_JOBS");
    assertThat(idle(ovens(oven("A")), lot("j", "cure", 1, DAWN + 48 * HOUR, DUE)))
        .isEqualTo("JOBS_TOO_FAR_AHEAD 2880");
    assertThat(
            idle(
                ovens(serviced(oven("A"), DAWN + HOUR, DUE), oven("B")),
                lot("j", "cure", 1, DAWN + HOUR, DAWN + 3 * HOUR)))
        .isEqualTo("JOBS_PLANNED_ELSEWHERE");
  }

  @Test
  void aBlockedJobGivesItsReasonWhereverItIsListed() throws Exception {
    instance.play(
        "hall",
        ovens(oven("A", "cure"), oven("B", "dry")),
        new MachineNotice("B", true, DAWN, OptionalLong.empty()),
        lot("a", "cure", 140, DAWN, DUE),
        lot("b", "anneal", 1, DAWN, DUE),
        lot("c", "dry", 1, DAWN, DUE));

    for (String route : new String[] {"", "/waiting?only=blocked"}) {
      assertThat(instance.web.json("/api/lines/hall" + route).findValues("blockage"))
          .extracting(blockage -> blockage.get("reason").asText())
          .containsExactly("TOO_LARGE", "NOT_QUALIFIED", "MACHINES_DOWN");
    }
    assertThat(instance.web.json("/api/lines/hall/jobs/a").at("/blockage/explanation").asText())
        .isEqualTo("It has size 140, but the largest machine that it may use holds 100.");
    assertThat(instance.web.metrics()).contains("ovenbird_jobs_blocked{line=\"hall\"} 3.0");
  }

  @Test
  void theGoalIsThereForThePageAndTheAlertsToGoBy() throws Exception {
    instance.play("sum", ovens(Goal.TARDINESS, oven("A")));
    instance.play("worst", ovens(oven("A")));

    assertThat(instance.web.json("/api/lines").findValuesAsText("goal"))
        .containsExactly("TARDINESS", "LATENESS");
    assertThat(instance.web.metrics())
        .contains(
            "ovenbird_line_goal_tardiness{line=\"sum\"} 1.0",
            "ovenbird_line_goal_tardiness{line=\"worst\"} 0.0");
  }

  /** For the first machine of a fresh line: the reason, the minutes from dawn, and the job. */
  private String idle(Input... inputs) throws Exception {
    String lineId = Integer.toString(++lines);
    instance.play(lineId, inputs);
    JsonNode idle = instance.web.json("/api/lines/" + lineId).at("/machines/0/idle");
    return idle.get("reason").asText()
        + (idle.get("until").isNull() ? "" : " " + (idle.get("until").asLong() - DAWN) / MINUTE)
        + (idle.get("jobId").isNull() ? "" : " " + idle.get("jobId").asText());
  }

  private static String stretch(long start, long end) {
    return "{\"start\":%d,\"end\":%d}".formatted(start, end);
  }
}
