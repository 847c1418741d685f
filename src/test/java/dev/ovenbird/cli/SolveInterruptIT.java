package dev.ovenbird.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class SolveInterruptIT {

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aLongSolveShowsProgressAndPrintsItsBestPlanWhenStopped(@TempDir Path folder)
      throws Exception {
    Path out = folder.resolve("out");
    Process solve =
        Called.process(
                folder,
                "solve - -m 6 --engine outline --epsilon 0 --time-limit none -f json"
                    .split(" ", -1))
            .redirectOutput(out.toFile())
            .start();
    try {
      try (Writer in = solve.outputWriter()) {
        // No job dominates another, which is far too much for an exact dynamic program.
        Random random = new Random(1);
        in.write("release,processing,delivery\n");
        for (int job = 0; job < 2000; job++) {
          int release = random.nextInt(50_000);
          int processing = random.nextInt(20_000);
          in.write("%d,%d,%d\n".formatted(release, processing, 70_000 - release - processing));
        }
      }
      assertThat(solve.errorReader().readLine()).contains("objective", "lower bound");
      solve.toHandle().destroy();

      assertThat(solve.waitFor()).isZero();
      JsonNode plan = new ObjectMapper().readTree(out.toFile());
      assertThat(plan.get("certified").asBoolean()).isFalse();
      assertThat(plan.findValues("jobs").stream().mapToInt(JsonNode::size).sum()).isEqualTo(2000);
    } finally {
      solve.destroyForcibly();
    }
  }
}
