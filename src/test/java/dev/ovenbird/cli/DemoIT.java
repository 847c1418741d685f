package dev.ovenbird.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The demo as its own process, since what it leaves behind is the point. ManualIT runs it to its
 * end.
 */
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
