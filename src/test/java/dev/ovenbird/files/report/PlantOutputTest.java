package dev.ovenbird.files.report;

import static dev.ovenbird.files.report.OutputTest.json;
import static dev.ovenbird.files.report.OutputTest.print;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ovenbird.files.Plant;
import dev.ovenbird.files.Samples;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.Overload;
import dev.ovenbird.solver.Solution;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One given plan for a small plant, in every form. A tick is an hour from Monday 06:00. */
class PlantOutputTest {

  @TempDir Path folder;
  private PlanReport report;

  @BeforeEach
  void plan() {
    Plant plant =
        Samples.with()
            .plant(
                folder,
                "jobs: id,release,processing (h),due,size,family,late_cost,Customer,Lot~"
                    + "a,2026-05-04 06:00,4,2026-05-04 12:00,1.5,x,1,=1+1,007~"
                    + "b,2026-05-04 06:00,3,2026-05-04 11:00,3,=y,2,<b>,12",
                "machines: id,capacity~SMALL,1~BIG,6",
                "setups: from,to,time (h)~*,*,1",
                "downtime: machine,start,end~SMALL,2026-05-04 07:00,2026-05-04 09:00",
                "shifts: days,from,to~daily,06:00,12:00");
    List<Job> jobs = plant.instance().jobs();
    Plan plan =
        new Plan(
            List.of(
                new Batch(2, 0, 4, jobs.subList(0, 1)), new Batch(2, 5, 8, jobs.subList(1, 2), 1)));
    var overload = new Overload(List.of(2), 0, 6, 31, 26);
    report = OutputTest.report(plant, new Solution(plan, 3, 2, 1, jobs, 0, Optional.of(overload)));
  }

  @Test
  void jsonNamesTheMachineAndTheFamily() throws Exception {
    JsonNode json = json(report);
    assertThat(json.at("/batches/1").toString())
        .startsWith(
            "{\"machine\":2,\"machineId\":\"BIG\",\"family\":\"=y\",\"size\":3,\"fill\":0.5,\"setup\":1,");
    assertThat(json.get("late").toString()).isEqualTo("[\"b\"]");
    assertThat(json.get("machineTime").asLong()).isEqualTo(8);
    assertThat(json.get("meanFill").asDouble()).isEqualTo(0.375);
    assertThat(json.get("weightedTardiness").asLong()).isEqualTo(6);
  }

  @Test
  void csvAddsItsColumnsAfterTheUsualOnes() {
    assertThat(print(OutputFormat.CSV, report).lines().toList())
        .startsWith(
            "id,batch,machine,start,end,delivered,lateness,late,machine_id,family,batch_size,fill,setup")
        .last()
        .asString()
        .endsWith(",3,yes,BIG,'=y,3,0.5,1");
  }

  @Test
  void theTableMarksLateJobsAndSpeaksOfOverload() {
    assertThat(print(OutputFormat.TABLE, report))
        .containsPattern(
            "2 +BIG +=y +50% +1h +2026-05-04 11:00Z +2026-05-04 14:00Z +b \\(3h late\\)")
        .containsPattern("oven hours +8h")
        .containsPattern("mean fill +38%")
        .containsIgnoringWhitespaces(
            "2 jobs would need 31 hours of machine BIG between Monday 4 May 06:00Z and Monday 4 May"
                + " 12:00Z, and it has only 26 hours. Those jobs are a and b.");
  }

  @Test
  void theChartColoursFamiliesAndShowsTheCalendar() {
    String svg = GanttChart.draw(report);
    assertThat(svg)
        .containsPattern("class=\"batch f1\"[^>]*><title>Batch 1, x,")
        .containsPattern("class=\"batch f0 worst\"[^>]*><title>Batch 2, =y,")
        .contains(">SMALL<", "#2 sets the objective: job b");
    // One of each is in the legend.
    assertThat(svg.split("class=\"setup\"", -1)).hasSize(1 + 2);
    assertThat(svg.split("class=\"down\"", -1)).hasSize(1 + 2);
    assertThat(svg.split("class=\"closed\"", -1)).hasSize(1 + 3);
  }

  @Test
  void theWorkbookKeepsTheInputsColumnsAndItsTextAsText() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    WorkbookOutput.write(report, bytes);
    try (var workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes.toByteArray()))) {
      List<Row> jobs = workbook.findSheet("Jobs").orElseThrow().read();
      assertThat(texts(jobs.get(0)))
          .startsWith("id", "release", "processing (h)")
          .endsWith(
              "Customer",
              "Lot",
              "batch",
              "machine",
              "start",
              "end",
              "delivered",
              "lateness (hours)",
              "late");
      assertThat(jobs.get(1).getCell(7).getType()).isEqualTo(CellType.STRING);
      assertThat(texts(jobs.get(1))).containsSequence("=1+1", "007", "1", "BIG").endsWith("-2", "");
      assertThat(texts(jobs.get(2))).endsWith("3", "LATE");
      assertThat(jobs.get(2).getCell(1).asDate()).isEqualTo("2026-05-04T06:00");
      assertThat(jobs.get(2).getCell(11).asDate()).isEqualTo("2026-05-04T11:00");

      List<Row> batches = workbook.findSheet("Batches").orElseThrow().read();
      assertThat(texts(batches.get(2))).startsWith("2", "BIG", "=y").endsWith("0.5", "1", "1", "b");
      List<Row> figures = workbook.findSheet("Figures").orElseThrow().read();
      assertThat(texts(figures.get(1))).startsWith("worst lateness (objective), in hours", "3");
    }
  }

  private static List<String> texts(Row row) {
    return row.stream().map(Cell::getText).toList();
  }
}
