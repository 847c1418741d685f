package dev.ovenbird.testing;

import dev.ovenbird.config.Settings;
import java.time.Duration;
import java.util.Map;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.utility.DockerImageName;

/** Kafka and Confluent's registry in containers, which Testcontainers removes when the JVM ends. */
final class Containers {
  private static final String KAFKA_IMAGE = "apache/kafka:4.4.0";
  private static final String REGISTRY_IMAGE = "confluentinc/cp-schema-registry:8.3.0";
  private static final String KAFKA_INSIDE = "kafka:19092";
  private static final int REGISTRY_PORT = 8081;

  private Containers() {}

  /** Starts both, and returns their addresses as settings. */
  static Map<String, String> start() {
    Network network = Network.newNetwork();
    KafkaContainer kafka =
        new KafkaContainer(KAFKA_IMAGE)
            .withNetwork(network)
            .withListener(KAFKA_INSIDE)
            .withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false")
            .withEnv("KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS", "1000");
    kafka.start();
    GenericContainer<?> registry =
        new GenericContainer<>(DockerImageName.parse(REGISTRY_IMAGE))
            .withNetwork(network)
            .withExposedPorts(REGISTRY_PORT)
            .withEnv("SCHEMA_REGISTRY_HOST_NAME", "schema-registry")
            .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://" + KAFKA_INSIDE)
            .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:" + REGISTRY_PORT)
            .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(Duration.ofMinutes(3)));
    registry.start();
    return Map.of(
        Settings.BOOTSTRAP_SERVERS,
        kafka.getBootstrapServers(),
        Settings.SCHEMA_REGISTRY_URL,
        "http://" + registry.getHost() + ":" + registry.getMappedPort(REGISTRY_PORT));
  }
}
