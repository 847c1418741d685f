package dev.ovenbird.testing;

import static org.awaitility.Awaitility.await;

import dev.ovenbird.config.Cluster;
import dev.ovenbird.config.Settings;
import dev.ovenbird.embedded.EmbeddedCluster;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.stream.client.Publisher;
import dev.ovenbird.stream.client.TopicReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;

/**
 * One test's own topics on a cluster that all tests in the JVM share: the embedded one, or
 * containers with {@code -Pcontainers}. A test that stops a broker or a registry starts an {@link
 * EmbeddedCluster} of its own, and wraps it with {@link #on}.
 */
public final class TestCluster implements AutoCloseable {
  /** For waits that end as soon as they can, and must not fail on a busy machine. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final AtomicInteger PREFIXES = new AtomicInteger();

  private final Map<String, String> properties;
  private final Settings settings;
  private Publisher publisher;

  private static final class Shared {
    static final Path DIRECTORY = temporaryDirectory();
    static final Map<String, String> ADDRESSES =
        Boolean.getBoolean("containers") ? Containers.start() : startEmbedded();

    private static Map<String, String> startEmbedded() {
      EmbeddedCluster cluster = EmbeddedCluster.start(DIRECTORY);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(cluster)));
      return cluster.properties();
    }

    private static void remove(EmbeddedCluster cluster) {
      cluster.close();
      try {
        Utils.delete(DIRECTORY.toFile());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private static Path temporaryDirectory() {
      try {
        return Files.createTempDirectory("ovenbird-test");
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private TestCluster(Map<String, String> properties) {
    this.properties = Map.copyOf(properties);
    settings = Settings.of(properties);
    Cluster.prepare(settings);
  }

  /** New topics of two partitions, with their schemas registered, and a new state directory. */
  public static TestCluster fresh() {
    return fresh(Map.of());
  }

  /** The same, with some settings changed. */
  public static TestCluster fresh(Map<String, String> changes) {
    Map<String, String> properties = unusedPrefix();
    properties.putAll(changes);
    return new TestCluster(properties);
  }

  /** The helpers on any cluster. */
  public static TestCluster on(Map<String, String> properties) {
    return new TestCluster(properties);
  }

  /** Settings for the shared cluster, under a prefix that has no topics or subjects yet. */
  public static Map<String, String> unusedPrefix() {
    String prefix = "test" + PREFIXES.incrementAndGet();
    Map<String, String> properties = new HashMap<>(Shared.ADDRESSES);
    properties.put(Settings.TOPIC_PREFIX, prefix);
    properties.put(Settings.PARTITIONS, "2");
    properties.put(Settings.STATE_DIR, Shared.DIRECTORY.resolve(prefix).toString());
    properties.put(Settings.HTTP_PORT, "0");
    properties.put(Settings.STARTUP_TIMEOUT_MS, Long.toString(PATIENCE.toMillis()));
    return properties;
  }

  public Settings settings() {
    return settings;
  }

  /** The settings as arguments for a command. */
  public List<String> arguments() {
    return properties.entrySet().stream().map(setting -> "--set=" + setting).toList();
  }

  /** Sends lines, jobs and reports, and returns once Kafka has them. */
  public void send(SpecificRecord... events) {
    send(List.of(events));
  }

  public void send(Iterable<? extends SpecificRecord> events) {
    for (SpecificRecord event : events) {
      if (event instanceof LineDefinition line) {
        publisher().send(line);
      } else if (event instanceof JobEvent job) {
        publisher().send(job);
      } else {
        publisher().send((MachineReport) event);
      }
    }
    publisher().flush();
  }

  /** Sends any bytes with any key, partition, timestamp and headers, and says where they went. */
  public List<RecordMetadata> sendRaw(List<ProducerRecord<String, byte[]>> records) {
    try (var producer =
        new KafkaProducer<>(
            settings.clientProperties(), new StringSerializer(), new ByteArraySerializer())) {
      var sent = records.stream().map(producer::send).toList();
      List<RecordMetadata> places = new ArrayList<>();
      for (var record : sent) {
        places.add(record.get());
      }
      return places;
    } catch (ExecutionException | InterruptedException e) {
      throw new AssertionError("cannot send", e);
    }
  }

  public synchronized Publisher publisher() {
    if (publisher == null) {
      publisher = new Publisher(settings);
    }
    return publisher;
  }

  /** Every value committed to the topic so far. */
  public <T extends SpecificRecord> List<T> read(String topic, Class<T> type) {
    return readUntil(topic, type, values -> true);
  }

  /** Every committed value, once they satisfy the condition. */
  public <T extends SpecificRecord> List<T> readUntil(
      String topic, Class<T> type, Predicate<List<T>> enough) {
    List<T> values = new ArrayList<>();
    try (var reader = TopicReader.fromBeginning(settings, topic, type)) {
      await(topic)
          .pollInSameThread()
          .dontCatchUncaughtExceptions()
          .pollDelay(Duration.ZERO)
          .atMost(PATIENCE)
          .until(
              () -> {
                reader.readToEnd(entry -> entry.value().ifPresent(values::add));
                return values;
              },
              enough);
    }
    return values;
  }

  @Override
  public synchronized void close() {
    if (publisher != null) {
      publisher.close();
    }
  }
}
