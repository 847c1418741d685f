package dev.ovenbird.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** solve and simulate, as a user calls them. */
class FileCommandsTest {

  /** Whoever knows of b waits one unit for it. Whoever does not delivers it at 30. */
  private static final String JOBS =
      "id,release,processing,delivery,size\na,0,10,0,1\nb,1,10,10,1\n";

  @TempDir Path folder;
  private String jobs;

  @BeforeEach
  void writeJobs() throws IOException {
    jobs = Files.writeString(folder.resolve("jobs.csv"), JOBS).toString();
  }

  @Test
  void solvePrintsThePlanAloneOnStandardOutput() throws IOException {
    Path chart = folder.resolve("plan.svg");
    Called solve = Called.with("solve", jobs, "--machines", "1", "-f", "json", "--gantt=" + chart);
    assertThat(solve.exitCode()).isZero();
    assertThat(solve.json().get("objective").asLong()).isEqualTo(21);
    assertThat(solve.err()).startsWith("warning:").contains("size").hasLineCount(1);
    assertThat(chart).content().contains("<svg", "a, b");
  }

  @ParameterizedTest
  @CsvSource({
    "--notice=0, 30",
    "--notice=1, 21",
    "--notice=1h --unit=h, 21",
    "--notice=1 --unit=h, 21",
    "--notice=59m --unit=h, 30",
    "--notice=5 --policy=fifo, 30"
  })
  void simulateSeesAJobOnlyOnceItIsAnnounced(String flags, long objective) throws IOException {
    JsonNode ran = call("simulate JOBS -m 1 --format json " + flags).json();
    assertThat(ran.get("objective").asLong()).isEqualTo(objective);
    assertThat(ran.at("/shopFloorRule/objective").asLong()).isEqualTo(30);
    assertThat(ran.has("lowerBound")).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solv                                  | Did you mean solve?
          solve -m 1                            | FILE is missing
          solve JOBS                            | --machines is missing
          solve absent.csv -m 1                 | absent.csv: no such file
          solve JOBS -m 1001                    | from 1 to 1,000
          solve JOBS -m two                     | not a whole number
          solve JOBS -m 1 --epsilon NaN         | --epsilon
          solve JOBS -m 1 --time-limit soon     | --time-limit "soon"
          solve JOBS -m 1 --unit furlong        | --unit "furlong"
          solve JOBS -m 1 --zone Mars           | --zone "Mars"
          solve JOBS -m 1 --origin 1/2/2026     | --origin "1/2/2026"
          solve JOBS -m 1 --gantt JOBS          | must end in .svg
          solve JOBS -m 1 --gantt JOBS/a.svg    | cannot be written
          solve JOBS -m 1 --output JOBS.pdf     | .xlsx, .csv or .json
          solve JOBS -m 1 --effort -1           | --effort
          solve JOBS -m 1 --due-time noon       | --due-time "noon"
          solve JOBS -m 1 --from soon           | --from "soon"
          solve JOBS -m 1 --sheet Jobs          | no workbook
          solve JOBS -m 1 --options JOBS        | line 1
          solve examples/plant -m 2             | leave out --machines
          template JOBS                         | .xlsx, or a folder
          template examples                     | exists already
          """)
  void badUsageExitsWithTwoAndAShortMessage(String line, String message) {
    Called called = call(line);
    assertThat(called.exitCode()).isEqualTo(2);
    assertThat(called.out()).isEmpty();
    assertThat(called.err()).contains(message).doesNotContain("Exception");
    assertThat(called.err().lines()).hasSizeBetween(1, 2);
  }

  @Test
  void theOutputNeverOverwritesTheInput() {
    Called called = call("solve JOBS -m 1 --output JOBS");
    assertThat(called.exitCode()).isEqualTo(2);
    assertThat(Path.of(jobs)).hasContent(JOBS);
  }

  @Test
  void solveSaysWhenTheGapClosed() throws IOException {
    JsonNode plan = call("solve JOBS -m 1 -f json --goal tardiness --effort 0").json();
    assertThat(plan.get("goal").asText()).isEqualTo("tardiness");
    assertThat(plan.get("certifiedMillis").asDouble())
        .isBetween(0.0, plan.get("solveMillis").asDouble());
  }

  @Test
  void aPlanInThePastDrawsAWarningAndFromMovesIt() throws IOException {
    Files.writeString(Path.of(jobs), "release,processing\n2020-05-04 06:00,2h");
    assertThat(call("solve JOBS -m 1").err()).contains("starts in the past", "--from now");
    Instant before = Instant.now();
    Called moved = call("solve JOBS -m 1 --from now --zone UTC -f json");
    assertThat(Instant.parse(moved.json().at("/batches/0/start").asText())).isAfter(before);
    assertThat(moved.err()).isEmpty();
  }

  @Test
  void flagsCanBeKeptInAFileAndCsvCanFollowTheInput() throws IOException {
    Files.writeString(Path.of(jobs), "Nr;Zeit im Ofen\na,1;2,5");
    Files.writeString(
        Path.of(jobs + ".txt"),
        """
        \ufeff# Weekly export
        --column id=Nr
        --column processing="Zeit im Ofen"
        --csv-like-input
        --machines=1
        --format json
        """
            .replace("\n", "\r\n"));
    assertThat(call("solve JOBS --format csv --options JOBS.txt").successfully().out())
        .isEqualTo("id;batch;machine;start;end;delivered\n\"a,1\";1;1;0;2,5;2,5\n");
  }

  @Test
  void aPlantIsComparedWithBothRules() throws IOException {
    // Most urgent first runs a at once. Fullest first has it wait for the larger family.
    Files.writeString(Path.of(jobs), "id,processing,due,family\na,1,1,x\nb,5,9,y\nc,5,9,y");
    JsonNode ran = call("simulate JOBS -m 1 --policy fullest -f json --output JOBS.xlsx").json();
    assertThat(ran.get("totalTardiness").asLong()).isEqualTo(5);
    assertThat(ran.at("/fullestFirst/totalTardiness").asLong()).isEqualTo(5);
    assertThat(ran.at("/shopFloorRule/totalTardiness").asLong()).isZero();
    assertThat(Path.of(jobs + ".xlsx")).isNotEmptyFile();
  }

  @Test
  void solvePlansTheExamplePlant() throws IOException {
    JsonNode plan = call("solve examples/plant -f json").successfully().json();
    assertThat(plan.get("lateJobs").asInt()).isZero();
    assertThat(plan.get("batches").findValuesAsText("machineId")).containsOnly("SMALL", "LARGE");
    Called outline = call("solve examples/plant --engine outline");
    assertThat(outline.exitCode()).isEqualTo(2);
    assertThat(outline.err()).contains("has a capacity");
  }

  @Test
  void theCompletionScriptKnowsEveryCommandsFlags() {
    assertThat(call("completion").successfully().out())
        .contains("complete -F _complete_ovenbird", "_picocli_ovenbird_lag", "--due-time");
  }

  @Test
  void everyCommandHasHelp() {
    String overview = Called.with("--help").out();
    assertThat(overview.lines().filter(line -> line.matches("  [a-z]+  .*")))
        .map(line -> line.strip().replaceFirst(" .*", ""))
        .contains("solve", "simulate")
        .allSatisfy(
            name -> assertThat(Called.with(name, "--help").out()).contains("ovenbird " + name));
  }

  private Called call(String line) {
    String[] args = line.split(" ", -1);
    for (int i = 0; i < args.length; i++) {
      args[i] = args[i].replace("JOBS", jobs);
    }
    return Called.with(args);
  }

  @Test
  void theHelpNamesTheDefaultsThatApply() {
    assertThat(Called.with("line", "--help").out())
        .containsIgnoringWhitespaces(
            "turns firm. Default: 1m.", "failures. Default: 3.", "resends. Default: 7d.");
    for (String command : Main.commandLine().getSubcommands().keySet()) {
      assertThat(Called.with(command, "--help").successfully().out()).doesNotContain("${", "null");
    }
  }
}
