package dev.ovenbird.config;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates topics, and waits until they take records. Another instance may do so at the same time.
 */
final class TopicCreator {
  private static final Logger log = LoggerFactory.getLogger(TopicCreator.class);
  private static final int TIMEOUT_MS = 60_000;
  private static final long RETRY_PAUSE_MS = 100;

  private final Admin admin;
  private final Optional<Short> replicas;

  TopicCreator(Admin admin, Settings settings) {
    this.admin = admin;
    replicas = settings.replicationFactor();
  }

  /** Leaves alone those that exist. */
  void create(List<TopicSpec> topics, int partitions)
      throws ExecutionException, InterruptedException {
    Set<String> present = admin.listTopics().names().get();
    Map<TopicSpec, KafkaFuture<Void>> requests = new LinkedHashMap<>();
    for (TopicSpec topic : topics) {
      if (!present.contains(topic.name())) {
        requests.put(topic, request(topic.withPreferred(), partitions));
      }
    }
    Map<TopicPartition, OffsetSpec> created = new HashMap<>();
    for (var request : requests.entrySet()) {
      if (await(request.getKey(), request.getValue(), partitions)) {
        log.debug("Created topic {}", request.getKey().name());
        // This waits quietly until the broker knows the topic. listOffsets would log an error.
        int count = partitionsOf(request.getKey().name());
        for (int partition = 0; partition < count; partition++) {
          created.put(new TopicPartition(request.getKey().name(), partition), OffsetSpec.latest());
        }
      }
    }
    if (!created.isEmpty()) {
      retrying(
          () -> admin.listOffsets(created, new ListOffsetsOptions().timeoutMs(TIMEOUT_MS)).all());
    }
  }

  /** Waits for a topic that has only just been created. */
  int partitionsOf(String topic) throws ExecutionException, InterruptedException {
    var described = retrying(() -> admin.describeTopics(List.of(topic)).allTopicNames());
    return Objects.requireNonNull(described.get(topic)).partitions().size();
  }

  private KafkaFuture<Void> request(TopicSpec topic, int partitions) {
    var request =
        new NewTopic(topic.name(), Optional.of(partitions), replicas).configs(topic.config());
    return admin
        .createTopics(List.of(request), new CreateTopicsOptions().timeoutMs(TIMEOUT_MS))
        .all();
  }

  /** False if somebody else was first. */
  private boolean await(TopicSpec topic, KafkaFuture<Void> request, int partitions)
      throws ExecutionException, InterruptedException {
    try {
      request.get();
      return true;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TopicExistsException) {
        return false;
      }
      boolean forbidden =
          e.getCause() instanceof PolicyViolationException
              || e.getCause() instanceof InvalidConfigurationException;
      if (!forbidden || topic.preferred().isEmpty()) {
        throw e;
      }
      log.debug("Creating {} without {}", topic.name(), topic.preferred(), e);
      TopicSpec plain = topic.withoutPreferred();
      return await(plain, request(plain, partitions), partitions);
    }
  }

  /** A timeout is retriable too, but the admin client has already waited for that long. */
  private static boolean isNotReadyYet(@Nullable Throwable failure) {
    return failure instanceof RetriableException && !(failure instanceof TimeoutException);
  }

  /** A broker may not have heard of a topic yet that the controller has confirmed. */
  static <T> T retrying(Supplier<KafkaFuture<T>> call)
      throws ExecutionException, InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMillis(TIMEOUT_MS).toNanos();
    while (true) {
      try {
        return call.get().get();
      } catch (ExecutionException e) {
        if (!isNotReadyYet(e.getCause()) || System.nanoTime() - deadline > 0) {
          throw e;
        }
      }
      Thread.sleep(RETRY_PAUSE_MS);
    }
  }
}
