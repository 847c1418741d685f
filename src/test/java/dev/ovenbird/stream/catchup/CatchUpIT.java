package dev.ovenbird.stream.catchup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ovenbird.config.Cluster;
import dev.ovenbird.config.Settings;
import dev.ovenbird.stream.lag.LagProbe;
import dev.ovenbird.testing.TestCluster;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class CatchUpIT {

  @Test
  void aReportBehindAnOpenTransactionCountsAsUnreadButLeavesTheGateOpen() throws Exception {
    var gate = new DispatchGate();
    try (var cluster = TestCluster.fresh()) {
      Settings settings = cluster.settings();
      Cluster.prepareService(settings);
      var report = new ProducerRecord<>(settings.topics().reports(), 0, "", new byte[0]);
      Map<String, Object> config = settings.clientProperties();
      config.put("transactional.id", settings.applicationId() + "-other");
      var probe = new LagProbe(settings.clientProperties(), settings.applicationId());
      try (var catchUp = new CatchUp(gate, probe, settings.topics(), () -> Set.of(0, 1));
          var other =
              new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
          Admin admin = Cluster.admin(settings)) {
        other.initTransactions();
        other.beginTransaction();
        other.send(report).get();
        long offset = cluster.sendRaw(List.of(report)).get(0).offset();
        long sent = System.currentTimeMillis();

        catchUp.start();
        await().atMost(TestCluster.PATIENCE).until(gate::isOpen);
        assertThat(gate.reportsReadUpTo()).isLessThan(sent);

        other.abortTransaction();
        await().during(Duration.ofMillis(1_500)).until(() -> gate.reportsReadUpTo() < sent);

        var read = Map.of(new TopicPartition(report.topic(), 0), new OffsetAndMetadata(offset + 1));
        admin.alterConsumerGroupOffsets(settings.applicationId(), read).all().get();
        await().atMost(TestCluster.PATIENCE).until(() -> gate.reportsReadUpTo() >= sent);
      }
    }
  }
}
