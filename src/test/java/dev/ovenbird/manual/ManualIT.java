package dev.ovenbird.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ovenbird.embedded.Ports;
import dev.ovenbird.testing.Started;
import dev.ovenbird.testing.TestCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives the commands of the README and the walk-through to a shell in the unpacked archive, and
 * holds what they print to what the page shows. The servers take free ports.
 */
@DisabledOnOs(OS.WINDOWS)
class ManualIT {
  private static final Path README = Path.of("README.md");
  private static final String DEMO = "bin/ovenbird demo";
  private static final String DEV = "bin/ovenbird dev";
  private static final String CONTROLLER = "sh examples/java/controller.sh";

  @TempDir static Path home;
  @TempDir Path temporary;

  private final int kafkaPort = Ports.free();
  private final int registryPort = Ports.free();
  private final int httpPort = Ports.free();
  private final List<Started> started = new ArrayList<>();

  @BeforeAll
  static void unpack() throws Exception {
    String archive = System.getProperty("archive");
    Started.in(home, Map.of(), List.of("tar", "-xzf", archive, "--strip-components=1")).ends(0);
  }

  @AfterEach
  void stop() {
    started.forEach(Started::close);
  }

  @Test
  void theReadmeShowsWhatItsCommandsPrint() throws Exception {
    List<ShownCommand> commands = Page.read(README).commands();

    assertThat(commands).anyMatch(command -> command.line().startsWith("bin/ovenbird solve"));
    for (ShownCommand command : commands) {
      // The demo has the next test, and the build is the one in which this test runs.
      if (!command.line().equals(DEMO) && !command.line().equals("mvn verify")) {
        runToItsEnd(command);
      }
    }
  }

  @Test
  void theReadmesDemoRunsEveryJobOnceBeatsTheRuleAndCleansUp() throws Exception {
    assertThat(Page.read(README).commands()).map(ShownCommand::line).contains(DEMO);

    String printed = start(DEMO + " --output demo.json").ends(0);

    JsonNode ran = new ObjectMapper().readTree(home.resolve("demo.json").toFile());
    List<String> jobs = new ArrayList<>();
    ran.get("batches").forEach(batch -> batch.get("jobs").forEach(id -> jobs.add(id.asText())));
    assertThat(jobs).hasSize(36).doesNotHaveDuplicates();
    assertThat(ran.at("/batches/0/start").asText()).startsWith("2026-03-02T0");
    assertThat(ran.get("batches"))
        .allMatch(batch -> batch.get("fill").asDouble() <= 1 && batch.get("setup").asLong() > 0);
    assertThat(ran.get("batches").findValuesAsText("family")).contains("85C", "150C");
    assertThat(ran.get("totalTardiness").asLong())
        .isLessThan(ran.at("/shopFloorRule/totalTardiness").asLong() / 10);
    assertThat(printed)
        .contains("announced 8h before")
        .doesNotContainPattern("WARN|INFO|ERROR|SLF4J|Exception");
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void theWalkThroughShowsWhatItsCommandsPrint() throws Exception {
    String text = Page.read(home.resolve("docs/walkthrough.md")).text();
    List<ShownCommand> commands = new Page(text.replace(":8080", ":" + httpPort)).commands();

    assertThat(commands).anyMatch(command -> command.line().startsWith(CONTROLLER));
    for (ShownCommand command : commands) {
      if (command.line().equals(DEV)) {
        String ports = " --kafka-port %d --registry-port %d --http-port %d";
        leaveRunning(command, ports.formatted(kafkaPort, registryPort, httpPort));
      } else if (command.line().startsWith(CONTROLLER)) {
        leaveRunning(command, "");
      } else {
        runToItsEnd(command);
      }
    }
  }

  private void runToItsEnd(ShownCommand command) throws Exception {
    assertShown(command, start(command.line()).ends(0));
  }

  private void leaveRunning(ShownCommand command, String moreFlags) throws IOException {
    Started program = start(command.line() + moreFlags);
    await()
        .atMost(TestCluster.PATIENCE)
        .failFast(() -> assertThat(program.process().isAlive()).as(program.output()).isTrue())
        .untilAsserted(() -> assertShown(command, program.output()));
  }

  private static void assertShown(ShownCommand command, String printed) {
    assertThat(command.shows(printed))
        .withFailMessage("The page shows:%n%s%n%nThe command printed:%n%s", command, printed)
        .isTrue();
  }

  private Started start(String line) throws IOException {
    var variables =
        Map.of(
            "OVENBIRD_BOOTSTRAP_SERVERS",
            "127.0.0.1:" + kafkaPort,
            "OVENBIRD_SCHEMA_REGISTRY_URL",
            "http://127.0.0.1:" + registryPort,
            "OVENBIRD_STARTUP_TIMEOUT_MS",
            "60000",
            "OVENBIRD_PARTITIONS",
            "2",
            "JAVA_HOME",
            System.getProperty("java.home"),
            "JAVA_OPTS",
            "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + temporary);
    // With exec, stopping the shell's process stops the command.
    Started program = Started.in(home, variables, List.of("sh", "-c", "exec " + line));
    started.add(program);
    return program;
  }
}
