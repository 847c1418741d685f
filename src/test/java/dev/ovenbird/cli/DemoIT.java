package dev.ovenbird.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The demo as its own process, since what it leaves behind and what it logs are the point. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DemoIT {

  @TempDir Path folder;
  private Path temporary;
  private Path out;
  private Process demo;

  @BeforeEach
  void makeRoom() throws IOException {
    temporary = Files.createDirectory(folder.resolve("tmp"));
    out = folder.resolve("out");
  }

  @AfterEach
  void stop() {
    demo.destroyForcibly();
  }

  @Test
  void theExampleRunsEveryJobOnceAndBeatsTheRule() throws Exception {
    List<String> err = start("demo", "--format", "json").lines().toList();

    assertThat(demo.waitFor()).as("exit code after %s", err).isZero();
    JsonNode ran = new ObjectMapper().readTree(out.toFile());
    List<String> jobs = new ArrayList<>();
    ran.get("batches").forEach(batch -> batch.get("jobs").forEach(id -> jobs.add(id.asText())));
    assertThat(jobs).hasSize(36).doesNotHaveDuplicates();
    assertThat(ran.at("/batches/0/start").asText()).startsWith("2026-03-02T0");
    assertThat(ran.get("batches"))
        .allMatch(batch -> batch.get("fill").asDouble() <= 1 && batch.get("setup").asLong() > 0);
    assertThat(ran.get("batches").findValuesAsText("family")).contains("85C", "150C");
    assertThat(ran.get("totalTardiness").asLong())
        .isLessThan(ran.at("/shopFloorRule/totalTardiness").asLong() / 10);
    assertThat(err.get(0)).contains("announced 8h before");
    assertThat(err).noneMatch(line -> line.matches(".*(WARN|INFO|ERROR|SLF4J|Exception).*"));
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void jobsReleasedTogetherShareABatchAndAnInterruptedDemoCleansUp() throws Exception {
    String rows =
        IntStream.range(0, 20_000)
            .mapToObj(i -> i / 500 * 10 + i / 1000 * i + ",5\n")
            .collect(Collectors.joining());
    Path jobs = Files.writeString(folder.resolve("jobs.csv"), "release,processing\n" + rows);
    BufferedReader err = start("demo", jobs.toString(), "--machines", "2", "--notice", "0");

    assertThat(err.lines().filter(line -> line.contains(" starts ")).findFirst().orElseThrow())
        .contains("0  machine 1 starts 500 jobs");
    demo.toHandle().destroy();

    assertThat(demo.waitFor()).isNotZero();
    assertThat(temporary).isEmptyDirectory();
  }

  private BufferedReader start(String... args) throws IOException {
    demo = Called.process(temporary, args).redirectOutput(out.toFile()).start();
    return demo.errorReader();
  }
}
