package dev.ovenbird.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.events.JobEvent;
import dev.ovenbird.registry.GeneratedClasses;
import dev.ovenbird.testing.TestCluster;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedClusterIT {

  @Test
  void keepsRecordsAndSchemasThroughARestart(@TempDir Path directory) {
    GeneratedClasses.trust();
    JobEvent job =
        JobEvent.newBuilder()
            .setLineId("ovens")
            .setJobId("Öfen \"1\"")
            .setRelease(Instant.parse("2030-01-01T08:00:00Z"))
            .setAttributes(Map.of("lot", "7"))
            .build();
    try (var embedded = EmbeddedCluster.start(directory.resolve("with space"));
        var cluster = TestCluster.on(embedded.properties())) {
      cluster.send(job);

      embedded.close();
      embedded.broker().start();
      embedded.registry().start();

      assertThat(cluster.read(cluster.settings().topics().jobs(), JobEvent.class))
          .containsExactly(job);
    }
  }
}
