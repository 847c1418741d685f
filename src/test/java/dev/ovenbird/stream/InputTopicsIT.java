package dev.ovenbird.stream;

import static dev.ovenbird.stream.Events.job;
import static dev.ovenbird.stream.Events.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ovenbird.config.Cluster;
import dev.ovenbird.config.Settings;
import dev.ovenbird.config.Topics;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.Rejection;
import dev.ovenbird.registry.StandInSerde;
import dev.ovenbird.stream.topology.ServiceListener;
import dev.ovenbird.testing.TestCluster;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** What other people's tools and producers do to the input topics of a running service. */
class InputTopicsIT {

  private static final Duration HOUR = Duration.ofHours(1);

  private final TestCluster cluster = TestCluster.fresh();
  private final Settings settings = cluster.settings();
  private final Topics topics = settings.topics();

  /** Kafka's default would take five minutes, which is longer than any test waits. */
  @Test
  void aNewPartitionIsRead() throws Exception {
    cluster.send(line("L", 1).build());
    try (cluster;
        var service = Service.start(settings, InstantSource.system(), ServiceListener.NONE);
        Admin admin = Cluster.admin(settings)) {
      await().atMost(TestCluster.PATIENCE).until(() -> service.health().ready());

      admin.createPartitions(Map.of(topics.jobs(), NewPartitions.increaseTo(5))).all().get();
      byte[] job =
          settings
              .serde(JobEvent.class)
              .serializer()
              .serialize(topics.jobs(), job("L", "a", Instant.now(), HOUR).build());
      cluster.sendRaw(List.of(new ProducerRecord<>(topics.jobs(), 4, null, job)));

      assertThat(cluster.readUntil(topics.assignments(), Assignment.class, all -> !all.isEmpty()))
          .flatExtracting(Assignment::getJobIds)
          .containsExactly("a");
    }
  }

  @Test
  void aRecordThatCannotBeReadAsAnEventIsStillRejectedToItsLine() {
    byte[] job =
        settings
            .serde(JobEvent.class)
            .serializer()
            .serialize(topics.jobs(), job("L", "a", Instant.now(), HOUR).build());
    cluster.sendRaw(List.of(new ProducerRecord<>(topics.lines(), "L", job)));
    Settings swapped = settings.with(Settings.SERDE_CLASS, StandInSerde.class.getName());
    try (cluster;
        var unused = Service.start(swapped, InstantSource.system(), ServiceListener.NONE)) {
      Rejection rejection =
          cluster.readUntil(topics.rejections(), Rejection.class, all -> !all.isEmpty()).get(0);

      assertThat(rejection.getReason()).contains("takes a LineDefinition");
      assertThat(rejection.getLineId()).isEqualTo("L");
    }
  }
}
