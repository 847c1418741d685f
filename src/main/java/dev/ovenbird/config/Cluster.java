package dev.ovenbird.config;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;

import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.JobStatus;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.events.Rejection;
import dev.ovenbird.events.ScheduleUpdate;
import dev.ovenbird.registry.RegistryException;
import dev.ovenbird.registry.Subjects;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a Kafka cluster and its registry ready for Ovenbird. */
public final class Cluster {
  private static final Logger log = LoggerFactory.getLogger(Cluster.class);
  private static final int CREATION_TIMEOUT_MS = 60_000;
  private static final long RETRY_PAUSE_MS = 100;

  private record Topic(String name, Schema schema, boolean compacted) {

    /** Retention goes by timestamp, so a producer's old one would get a waiting record deleted. */
    Map<String, String> needs() {
      return Map.of(
          CLEANUP_POLICY_CONFIG,
          compacted ? CLEANUP_POLICY_COMPACT : CLEANUP_POLICY_DELETE,
          MESSAGE_TIMESTAMP_TYPE_CONFIG,
          "LogAppendTime");
    }
  }

  private interface Question<T> {
    T put(Admin admin) throws ExecutionException, InterruptedException;
  }

  private Cluster() {}

  /**
   * Checks that the broker and the registry answer, creates the missing topics and registers the
   * schemas. Safe to repeat, and to run from several instances at once.
   *
   * @throws ClusterException within the start-up timeout of each, naming the address
   */
  public static void prepare(Settings settings) {
    List<Topic> topics = topics(settings.topics());
    ask(
        settings,
        admin -> {
          Set<String> present = admin.listTopics().names().get();
          create(
              admin, settings, topics.stream().filter(t -> !present.contains(t.name())).toList());
          warnOfRisks(admin, topics.stream().filter(t -> present.contains(t.name())).toList());
          return present;
        });
    register(settings, topics);
  }

  /**
   * Prepares the cluster only if this topic is missing, so that a client needs no right beyond its
   * own topic, and never has the broker create one with the wrong configuration.
   */
  public static void prepareFor(Settings settings, String topic) {
    if (!ask(settings, admin -> admin.listTopics().names().get()).contains(topic)) {
      log.warn("There is no topic {} yet, so Ovenbird's topics are being created.", topic);
      prepare(settings);
    }
  }

  /** What tells this Kafka cluster from any other at the same address. */
  public static String id(Settings settings) {
    return ask(settings, admin -> admin.describeCluster().clusterId().get());
  }

  private static <T> T ask(Settings settings, Question<T> question) {
    Admin admin = admin(settings);
    try {
      return question.put(admin);
    } catch (ExecutionException e) {
      throw ClusterException.of(settings, e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** A new admin client whose calls give up after the start-up timeout. */
  public static Admin admin(Settings settings) {
    int timeout = (int) settings.startupTimeout().toMillis();
    Map<String, Object> properties = settings.clientProperties();
    properties.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, timeout);
    properties.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, timeout);
    // Meant for producers. An admin client counts each step of a call as a retry.
    properties.remove(AdminClientConfig.RETRIES_CONFIG);
    try {
      return Admin.create(properties);
    } catch (KafkaException e) {
      throw ClusterException.of(settings, e);
    }
  }

  private static List<Topic> topics(Topics names) {
    return List.of(
        new Topic(names.lines(), LineDefinition.getClassSchema(), true),
        new Topic(names.jobs(), JobEvent.getClassSchema(), false),
        new Topic(names.reports(), MachineReport.getClassSchema(), false),
        new Topic(names.updates(), ScheduleUpdate.getClassSchema(), false),
        new Topic(names.assignments(), Assignment.getClassSchema(), false),
        new Topic(names.status(), JobStatus.getClassSchema(), true),
        new Topic(names.rejections(), Rejection.getClassSchema(), false));
  }

  private static void create(Admin admin, Settings settings, List<Topic> missing)
      throws ExecutionException, InterruptedException {
    List<NewTopic> requests = missing.stream().map(topic -> request(settings, topic)).toList();
    var options = new CreateTopicsOptions().timeoutMs(CREATION_TIMEOUT_MS);
    Map<TopicPartition, OffsetSpec> created = new HashMap<>();
    for (var creation : admin.createTopics(requests, options).values().entrySet()) {
      try {
        creation.getValue().get();
        log.debug("Created topic {}", creation.getKey());
        for (int partition = 0; partition < settings.partitions(); partition++) {
          created.put(new TopicPartition(creation.getKey(), partition), OffsetSpec.latest());
        }
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
    awaitLeaders(admin, created);
  }

  /** The controller confirms a topic before the brokers can take its records. */
  private static void awaitLeaders(Admin admin, Map<TopicPartition, OffsetSpec> partitions)
      throws ExecutionException, InterruptedException {
    var options = new ListOffsetsOptions().timeoutMs(CREATION_TIMEOUT_MS);
    long deadline = System.nanoTime() + Duration.ofMillis(CREATION_TIMEOUT_MS).toNanos();
    while (!partitions.isEmpty()) {
      try {
        admin.listOffsets(partitions, options).all().get();
        return;
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof RetriableException) || System.nanoTime() - deadline > 0) {
          throw e;
        }
      }
      Thread.sleep(RETRY_PAUSE_MS);
    }
  }

  private static NewTopic request(Settings settings, Topic topic) {
    Map<String, String> properties = settings.topicProperties();
    properties.putAll(topic.needs());
    return new NewTopic(
            topic.name(), Optional.of(settings.partitions()), settings.replicationFactor())
        .configs(properties);
  }

  /** Topics that somebody else made are theirs to change. */
  private static void warnOfRisks(Admin admin, List<Topic> present) throws InterruptedException {
    Map<ConfigResource, KafkaFuture<Config>> configs =
        admin.describeConfigs(present.stream().map(Cluster::resource).toList()).values();
    for (Topic topic : present) {
      try {
        Config config = Objects.requireNonNull(configs.get(resource(topic))).get();
        topic.needs().forEach((name, needed) -> warnUnless(topic, config.get(name), needed));
      } catch (ExecutionException e) {
        log.debug("Cannot check the configuration of {}", topic.name(), e);
      }
    }
  }

  private static void warnUnless(Topic topic, @Nullable ConfigEntry entry, String needed) {
    if (entry != null && !needed.equals(entry.value())) {
      log.warn(
          "Topic {} has {}={}, so Kafka may delete records that are still needed. Set it to {}.",
          topic.name(),
          entry.name(),
          entry.value(),
          needed);
    }
  }

  private static ConfigResource resource(Topic topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
  }

  private static void register(Settings settings, List<Topic> topics) {
    var subjects = new Subjects(settings.registry());
    long deadline = System.nanoTime() + settings.startupTimeout().toNanos();
    while (true) {
      try {
        topics.forEach(topic -> subjects.prepare(topic.name(), topic.schema()));
        return;
      } catch (RegistryException e) {
        if (!e.isTemporary() || System.nanoTime() - deadline > 0) {
          throw ClusterException.of(settings, e);
        }
      }
      try {
        Thread.sleep(RETRY_PAUSE_MS);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }
}
