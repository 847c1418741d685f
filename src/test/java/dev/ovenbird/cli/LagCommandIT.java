package dev.ovenbird.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ovenbird.config.Topics;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.JobStatus;
import dev.ovenbird.stream.Service;
import dev.ovenbird.stream.topology.ServiceListener;
import dev.ovenbird.testing.TestCluster;
import java.io.IOException;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LagCommandIT {

  @AutoClose private final TestCluster cluster = TestCluster.fresh();
  private final Topics topics = cluster.settings().topics();

  @Test
  void lagRisesWhileTheServiceIsStoppedAndReturnsToZero() throws Exception {
    sendJobs(0, 3);
    assertThat(total()).as("before the service has ever run").isEqualTo(3);
    runServiceUntilAllIsRead(3);

    sendJobs(3, 8);
    assertThat(total()).isEqualTo(5);
    sendJobs(8, 20);
    assertThat(lag("--partitions").out())
        .containsPattern(topics.jobs() + " +17\\R  partition 0")
        .containsPattern(topics.rekey() + " +0\\R")
        .containsPattern("total +17\\R");
    runServiceUntilAllIsRead(20);

    assertThat(total("--group=late-" + topics.prefix(), "--topic=" + topics.status()))
        .isGreaterThanOrEqualTo(20);
    String client = "client-" + topics.prefix();
    readAndCommitLikeAClient(client, 20);
    JsonNode clients = lag("--format=json", "--group=" + client).json();
    assertThat(clients.findValuesAsText("topic")).containsExactly(topics.status());
    assertThat(clients.get("lag").asLong()).as("though a marker follows").isZero();
  }

  @Test
  void aMistypedNameIsRefusedRatherThanGivenALagOfZero() {
    for (String flag : List.of("--group", "--topic", "--topic-prefix")) {
      Called refused = lag(flag + "=mistyped");
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).contains("mistyped");
      assertThat(refused.out()).isEmpty();
    }
  }

  private void runServiceUntilAllIsRead(int jobs) {
    try (var service =
        Service.start(cluster.settings(), InstantSource.system(), ServiceListener.NONE)) {
      cluster.readUntil(topics.status(), JobStatus.class, statuses -> statuses.size() == jobs);
      await().atMost(TestCluster.PATIENCE).until(() -> service.health().ready() && total() == 0);
    }
  }

  /** Commits just past each record, as librdkafka does, and so short of the marker. */
  private void readAndCommitLikeAClient(String group, int records) {
    Map<String, Object> config = cluster.settings().clientProperties();
    config.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    try (var consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.subscribe(List.of(topics.status()));
      Map<TopicPartition, OffsetAndMetadata> read = new HashMap<>();
      for (int seen = 0; seen < records; ) {
        for (var record : consumer.poll(TestCluster.PATIENCE)) {
          var partition = new TopicPartition(record.topic(), record.partition());
          read.put(partition, new OffsetAndMetadata(record.offset() + 1));
          seen++;
        }
      }
      consumer.commitSync(read);
    }
  }

  private void sendJobs(int from, int to) {
    JobEvent.Builder job = JobEvent.newBuilder().setLineId("kiln").setProcessingMillis(1000L);
    cluster.send(IntStream.range(from, to).mapToObj(i -> job.setJobId("j" + i).build()).toList());
  }

  private long total(String... flags) throws IOException {
    Called lag =
        lag(Stream.concat(Stream.of(flags), Stream.of("--format=json")).toArray(String[]::new));
    assertThat(lag.exitCode()).as(lag.err()).isZero();
    return lag.json().get("lag").asLong();
  }

  private Called lag(String... flags) {
    return Called.with(
        Stream.of(List.of("lag"), cluster.arguments(), List.of(flags))
            .flatMap(List::stream)
            .toArray(String[]::new));
  }
}
