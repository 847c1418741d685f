package dev.ovenbird.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.config.Settings;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.stream.Events;
import dev.ovenbird.testing.TestCluster;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KilledBrokerIT {

  private static final String SEGMENT = "00000000000000000000.log";

  @Test
  void finishesACommitThatWasDecidedButNotYetWritten(@TempDir Path folder) throws IOException {
    JobEvent job = Events.job("L", "a", Instant.ofEpochMilli(0), Duration.ZERO).build();
    Path running = folder.resolve("running");
    Path killed = folder.resolve("killed");
    try (var kafka = EmbeddedCluster.start(running);
        var cluster = onePartition(kafka)) {
      Settings settings = cluster.settings();
      Map<String, Object> config = settings.clientProperties();
      config.put("transactional.id", "factory");
      try (var producer =
          new KafkaProducer<>(
              config, new StringSerializer(), settings.serde(JobEvent.class).serializer())) {
        producer.initTransactions();
        producer.beginTransaction();
        var unused = producer.send(new ProducerRecord<>(settings.topics().jobs(), job));
        producer.commitTransaction();
      }
      cluster.readUntil(settings.topics().jobs(), JobEvent.class, jobs -> !jobs.isEmpty());
      // A copy of a running broker's files is what kill -9 leaves.
      copy(running, killed);
    }
    // Back to the moment after the decision: no marker yet, and the commit not complete.
    keepBatches(killed.resolve("kafka/ovenbird.jobs-0").resolve(SEGMENT), 1);
    keepBatches(killed.resolve("kafka/__transaction_state-0").resolve(SEGMENT), 3);

    try (var kafka = EmbeddedCluster.start(killed);
        var cluster = onePartition(kafka)) {
      String topic = cluster.settings().topics().jobs();
      assertThat(cluster.readUntil(topic, JobEvent.class, jobs -> !jobs.isEmpty()))
          .containsExactly(job);
    }
  }

  private static TestCluster onePartition(EmbeddedCluster kafka) {
    var properties = new HashMap<>(kafka.properties());
    properties.put(Settings.PARTITIONS, "1");
    return TestCluster.on(properties);
  }

  /** Checkpoints come and go while a broker runs, and it recovers without them. */
  private static void copy(Path from, Path to) throws IOException {
    for (File file : from.toFile().listFiles()) {
      Files.createDirectories(to);
      if (file.isDirectory()) {
        copy(file.toPath(), to.resolve(file.getName()));
      } else if (!file.getName().matches(".*(offset-checkpoint|\\.tmp|index)")) {
        Files.copy(file.toPath(), to.resolve(file.getName()));
      }
    }
  }

  /** A batch starts with its offset and then the length of the rest. */
  private static void keepBatches(Path segment, int count) throws IOException {
    byte[] bytes = Files.readAllBytes(segment);
    int end = 0;
    for (int batch = 0; batch < count; batch++) {
      end += Long.BYTES + Integer.BYTES + ByteBuffer.wrap(bytes).getInt(end + Long.BYTES);
    }
    Files.write(segment, Arrays.copyOf(bytes, end));
  }
}
