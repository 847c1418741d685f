package dev.ovenbird.stream.lag;

import static org.apache.kafka.common.IsolationLevel.READ_COMMITTED;
import static org.apache.kafka.common.IsolationLevel.READ_UNCOMMITTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ovenbird.testing.TestCluster;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LagProbeIT {

  @AutoClose private final TestCluster cluster = TestCluster.fresh();
  private final String topic = cluster.settings().topics().jobs();
  private final String group = topic + "-reader";
  private final TopicPartition first = new TopicPartition(topic, 0);
  private final TopicPartition second = new TopicPartition(topic, 1);

  @AutoClose private final Admin admin = Admin.create(cluster.settings().clientProperties());
  @AutoClose private final KafkaProducer<String, String> producer = transactionalProducer();

  @AutoClose
  private final LagProbe probe =
      new LagProbe(cluster.settings().clientProperties(), group, TestCluster.PATIENCE);

  @Test
  void markersAndAbortedRecordsAreNotLagButAnOpenTransactionIs() throws Exception {
    begin(first, 3);
    producer.commitTransaction();
    awaitStable(first, 4);
    assertThat(unread()).containsExactlyInAnyOrderEntriesOf(Map.of(first, 4L, second, 0L));
    assertThat(probe.topicsRead()).as("the probe commits nothing").isEmpty();

    commit(first, 2);
    assertThat(unread()).as("one record, then its marker").containsEntry(first, 2L);
    commit(first, 3);
    assertThat(unread()).as("only a marker").containsEntry(first, 0L);

    begin(first, 2000);
    Map<TopicPartition, Long> whileOpen = probe.ends(List.of(topic), READ_UNCOMMITTED);
    assertThat(probe.unread(whileOpen)).containsEntry(first, 2000L);
    assertThat(probe.unread(probe.ends(List.of(topic), READ_COMMITTED))).containsEntry(first, 0L);

    producer.abortTransaction();
    awaitStable(first, 2005);
    assertThat(unread()).as("more aborted records than one fetch holds").containsEntry(first, 0L);

    begin(first, 1);
    producer.commitTransaction();
    awaitStable(first, 2007);
    assertThat(unread()).containsEntry(first, 2L);
    assertThat(probe.unread(whileOpen)).as("it lies past that end").containsEntry(first, 0L);
    assertThat(probe.topicsRead()).containsExactly(topic);
  }

  @Test
  void purgedRecordsAreNotLagAndEachPartitionIsJudgedAlone() throws Exception {
    for (TopicPartition partition : List.of(first, second)) {
      begin(partition, 5);
      producer.commitTransaction();
      awaitStable(partition, 6);
    }
    commit(second, 1);
    admin
        .deleteRecords(
            Map.of(first, RecordsToDelete.beforeOffset(5), second, RecordsToDelete.beforeOffset(3)))
        .all()
        .get();

    for (int look = 0; look < 5; look++) {
      assertThat(unread()).containsExactlyInAnyOrderEntriesOf(Map.of(first, 0L, second, 3L));
    }
  }

  @Test
  void aSilentBrokerIsAnErrorAndNeverALagOfZero() throws Exception {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var blind =
            new LagProbe(
                Map.of("bootstrap.servers", "127.0.0.1:" + silent.getLocalPort()),
                group,
                Duration.ofMillis(200))) {
      assertThatThrownBy(() -> blind.unread(Map.of(first, 0L))).isInstanceOf(KafkaException.class);
    }
  }

  private Map<TopicPartition, Long> unread() {
    return probe.unread(probe.ends(List.of(topic), READ_UNCOMMITTED));
  }

  private void begin(TopicPartition partition, int records) {
    producer.beginTransaction();
    for (int i = 0; i < records; i++) {
      var unused =
          producer.send(new ProducerRecord<>(topic, partition.partition(), null, "x".repeat(100)));
    }
    producer.flush();
  }

  /** The broker writes a transaction's marker a moment after it has answered the producer. */
  private void awaitStable(TopicPartition partition, long end) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> probe.ends(List.of(topic), READ_COMMITTED).get(partition) == end);
  }

  private void commit(TopicPartition partition, long offset) throws Exception {
    admin
        .alterConsumerGroupOffsets(group, Map.of(partition, new OffsetAndMetadata(offset)))
        .all()
        .get();
  }

  private KafkaProducer<String, String> transactionalProducer() {
    Map<String, Object> config = cluster.settings().clientProperties();
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, topic + "-writer");
    var transactional = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
    transactional.initTransactions();
    return transactional;
  }
}
