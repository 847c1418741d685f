package dev.ovenbird.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.embedded.Ports;
import dev.ovenbird.testing.StubServer;
import dev.ovenbird.testing.TestCluster;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;

class ClusterIT {

  @Test
  void createsTheTopicsAndSubjectsOnce() throws Exception {
    Settings settings =
        Settings.of(TestCluster.unusedPrefix()).with("topic.retention.ms", "86400000");
    Topics topics = settings.topics();

    Cluster.prepare(settings);
    Cluster.prepare(settings.with("auto.register.schemas", "false"));

    try (Admin admin = Cluster.admin(settings)) {
      List<String> names =
          admin.listTopics().names().get().stream()
              .filter(n -> n.startsWith(topics.prefix() + "."))
              .toList();
      assertThat(names).hasSize(7);
      for (String name : names) {
        var resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
        Config config = admin.describeConfigs(List.of(resource)).all().get().get(resource);
        boolean compacted = name.equals(topics.lines()) || name.equals(topics.status());
        assertThat(config.get("cleanup.policy").value())
            .isEqualTo(compacted ? "compact" : "delete");
        assertThat(config.get("retention.ms").value()).isEqualTo("86400000");
        String versions = settings.registryAddress() + "/subjects/" + name + "-value/versions";
        assertThat(StubServer.call("GET", versions, "").body()).isEqualTo("[1]");
      }
    }
  }

  @Test
  void retentionCountsFromArrivalWhateverAProducersTimestamp() {
    try (var cluster = TestCluster.fresh()) {
      String jobs = cluster.settings().topics().jobs();
      long future = Instant.parse("2099-01-01T00:00:00Z").toEpochMilli();
      long hour = 3_600_000;
      long now = System.currentTimeMillis();

      var stored =
          cluster.sendRaw(
              List.of(
                  new ProducerRecord<>(jobs, 0, 1L, "old", new byte[0]),
                  new ProducerRecord<>(jobs, 1, future, "early", new byte[0])));

      assertThat(stored)
          .allSatisfy(r -> assertThat(r.timestamp()).isBetween(now - hour, now + hour));
    }
  }

  @Test
  void newTopicsTakeRecordsAtTheFirstTry() {
    try (var cluster = TestCluster.fresh(Map.of("partitions", "8", "retries", "0"))) {
      String last = cluster.settings().topics().rejections();

      var stored =
          cluster.sendRaw(
              IntStream.range(0, 8)
                  .mapToObj(p -> new ProducerRecord<>(last, p, "", new byte[0]))
                  .toList());

      assertThat(stored).hasSize(8).allMatch(record -> record.offset() == 0);
    }
  }

  @Test
  void namesABrokerThatDoesNotAnswer() {
    String address = "127.0.0.1:" + Ports.free();
    Settings settings =
        Settings.of(Map.of("bootstrap.servers", address, "startup.timeout.ms", "200"));

    assertThatThrownBy(() -> Cluster.prepare(settings))
        .hasMessageContaining(address + " does not answer");
  }

  @Test
  void namesARegistryThatDoesNotAnswer() {
    String url = "http://127.0.0.1:" + Ports.free();
    Settings settings =
        Settings.of(TestCluster.unusedPrefix())
            .with(Map.of("schema.registry.url", url, "startup.timeout.ms", "3000"));

    assertThatThrownBy(() -> Cluster.prepare(settings))
        .hasMessageContainingAll(url + " does not answer", "--schema-registry");
  }
}
