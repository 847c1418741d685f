package dev.ovenbird.files.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ovenbird.files.JobFile;
import dev.ovenbird.files.Samples;
import dev.ovenbird.model.Instance;
import dev.ovenbird.solver.ShopFloorRule;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import java.io.StringReader;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class OutputTest {

  /** Waiting for b pays: the rule starts a at once, and b is then delivered at 30.5. */
  private static final String WAIT = "id,release,processing,delivery\na,0,10,0\nb,1,10,10.5\n";

  private static final String AWKWARD_IDS =
      "id,processing\n=1+1,1\n<b>x</b>&,1\n\"\33[31m;@red\",1\n";

  @Test
  void jsonSpeaksInTheFilesDecimals() throws Exception {
    JsonNode json = json(solved(Samples.read(WAIT)));
    assertThat(json.get("objective").asText()).isEqualTo("21.5");
    assertThat(json.get("lowerBound").asText()).isEqualTo("21.5");
    assertThat(json.get("certified").asBoolean()).isTrue();
    assertThat(json.get("witness").toString()).isEqualTo("[\"b\"]");
    assertThat(json.get("batches").toString())
        .isEqualTo("[{\"machine\":1,\"start\":1,\"end\":11,\"jobs\":[\"a\",\"b\"]}]");
  }

  @Test
  void timestampsComeBackWithTheOffsetsOfTheirDay() throws Exception {
    JobFile file =
        Samples.read("release,processing\n2026-03-29 00:00,6h", Samples.inZone("Europe/Berlin"));
    JsonNode json = json(solved(file));
    assertThat(json.at("/batches/0/start").asText()).isEqualTo("2026-03-29T00:00:00+01:00");
    assertThat(json.at("/batches/0/end").asText()).isEqualTo("2026-03-29T07:00:00+02:00");
    assertThat(json.get("objective").asLong()).isEqualTo(6 * 3600);
  }

  @Test
  void whatRanClaimsNoBound() throws Exception {
    JsonNode json = json(ranByRule(Samples.read(WAIT), 1));
    assertThat(json.has("lowerBound")).isFalse();
    assertThat(json.get("objective").asText()).isEqualTo("30.5");
  }

  @Test
  void theTableExplainsAndCompares() {
    assertThat(print(Format.TABLE, solved(Samples.read(WAIT))))
        .containsPattern("last delivery \\(objective\\) +21.5 +30.5")
        .containsIgnoringWhitespaces("Job b sets the objective", "job b alone forces that");
  }

  @Test
  void theTableOwnsUpToAnOpenGap() {
    JobFile file = Samples.read(WAIT);
    Instance instance = Instance.of(file.jobs(), 1);
    Solution cut = new Solution(ShopFloorRule.plan(instance), 305, 215, 2, file.jobs(), 0);
    Report report =
        Report.of(file, instance, cut.plan(), new Report.Solved(cut, Duration.ZERO, false));
    assertThat(print(Format.TABLE, report))
        .containsIgnoringWhitespaces("more than 9 (41.87%)", "not certified", "--time-limit");
  }

  @Test
  void csvHasARowForEachJobWithItsLateness() {
    assertThat(
            print(Format.CSV, solved(Samples.read("id,processing,delivery,due\na,5,1,4\nb,2,0,"))))
        .startsWith("id,batch,machine,start,end,delivered,lateness\n")
        .contains("\na,1,1,0,5,6,2\n")
        .hasLineCount(3);
  }

  @Test
  void idsStayTextEverywhere() throws Exception {
    Report report = solved(Samples.read(AWKWARD_IDS));
    assertThat(print(Format.CSV, report)).contains("\n'=1+1,", ";@red\",").doesNotContain("\33");
    assertThat(print(Format.TABLE, report)).contains("\\u001b[31m").doesNotContain("\33");
    assertThat(json(report).at("/batches/0/jobs")).anyMatch(id -> id.asText().startsWith("\33"));
    Document chart = chart(report);
    assertThat(chart.getElementsByTagName("b").getLength()).isZero();
    assertThat(chart.getDocumentElement().getTextContent()).contains("<b>x</b>&");
  }

  @Test
  void theChartHasABarForEachBatchAndMarksLateOnes() {
    String svg =
        GanttChart.draw(ranByRule(Samples.read("id,release,processing,due\na,0,4,9\nb,1,4,6"), 1));
    assertThat(svg)
        .containsPattern("class=\"batch\"[^>]*><title>Batch 1, 0 to 4: a<")
        .containsPattern("class=\"late worst\"[^>]*><title>Batch 2, 4 to 8: b<");
  }

  @Test
  void theChartOfAHugePlanStaysSmall() {
    String rows =
        IntStream.range(0, 50_000).mapToObj(i -> i + ",1\n").collect(Collectors.joining());
    assertThat(GanttChart.draw(ranByRule(Samples.read("release,processing\n" + rows), 1)))
        .contains("dense")
        .hasSizeLessThan(100_000);
  }

  @Test
  void emptyAndExtremePlansPrintInEveryForm() throws Exception {
    for (String text :
        List.of(
            "processing",
            "processing\n0",
            "release,processing\n9007199254740992,1",
            "release,processing\n2026-03-02,0.001",
            "release,processing\n1900-01-01,1\n2999-01-01,300000000000")) {
      Report report = solved(Samples.read(text));
      for (Format format : Format.values()) {
        assertThat(print(format, report)).endsWith("\n");
      }
      assertThat(chart(report).getDocumentElement().getTagName()).isEqualTo("svg");
      assertThat(GanttChart.draw(report)).doesNotContain("NaN", "Infinity");
    }
  }

  private static Report solved(JobFile file) {
    Instance instance = Instance.of(file.jobs(), 1);
    Solution solution = Solver.solve(instance, SolveOptions.defaults().withEpsilon(0));
    return Report.of(
        file, instance, solution.plan(), new Report.Solved(solution, Duration.ZERO, false));
  }

  private static Report ranByRule(JobFile file, int machines) {
    Instance instance = Instance.of(file.jobs(), machines);
    return Report.of(
        file, instance, ShopFloorRule.plan(instance), new Report.Ran(Duration.ZERO, true));
  }

  private static String print(Format format, Report report) {
    StringWriter out = new StringWriter();
    format.write(report, out);
    return out.toString();
  }

  private static JsonNode json(Report report) throws Exception {
    return new ObjectMapper().readTree(print(Format.JSON, report));
  }

  private static Document chart(Report report) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(GanttChart.draw(report))));
  }
}
