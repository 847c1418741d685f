package dev.ovenbird.stream.lag;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Measures a consumer group's lag from outside: it never joins the group or commits for it.
 *
 * <p>End minus committed offset is not enough. Transaction markers and aborted records take up
 * offsets that no consumer is ever shown, so a group that has read everything may rest short of the
 * end for good.
 *
 * <p>Every method throws a {@link KafkaException} when the broker does not answer in time. Safe on
 * any thread.
 */
public final class LagProbe implements AutoCloseable {

  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(5);

  private final String groupId;
  private final Admin admin;
  private final FirstUnreadRecordFinder finder;

  /**
   * Prepares a probe; it connects on first use.
   *
   * @param client the address of the cluster and its security settings
   */
  public LagProbe(Map<String, ?> client, String groupId) {
    this(client, groupId, DEFAULT_TIMEOUT);
  }

  /** A probe that waits at most {@code timeout} for each answer of the broker. */
  public LagProbe(Map<String, ?> client, String groupId, Duration timeout) {
    Map<String, Object> config = new HashMap<>(client);
    config.remove(CommonClientConfigs.CLIENT_ID_CONFIG);
    config.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, (int) timeout.toMillis());
    config.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) timeout.toMillis());
    config.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    this.groupId = groupId;
    this.admin = Admin.create(config);
    try {
      this.finder = new FirstUnreadRecordFinder(config, timeout);
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      throw e;
    }
  }

  /**
   * Where each partition of the topics ends now. {@code READ_COMMITTED} stops at the first open
   * transaction; {@code READ_UNCOMMITTED} takes in everything written.
   *
   * @throws org.apache.kafka.common.errors.UnknownTopicOrPartitionException if a topic is missing
   */
  public Map<TopicPartition, Long> ends(Collection<String> topics, IsolationLevel level) {
    Set<TopicPartition> partitions = new HashSet<>();
    await(admin.describeTopics(topics).allTopicNames())
        .forEach(
            (name, topic) ->
                topic
                    .partitions()
                    .forEach(info -> partitions.add(new TopicPartition(name, info.partition()))));
    return offsets(partitions, OffsetSpec.latest(), level);
  }

  /**
   * Per partition, the offsets from the first record that the group has not read to the given end.
   * That is exactly 0 when only transaction markers and aborted records are left. A transaction
   * still open before the end counts as unread. A group that has committed nothing starts at the
   * oldest record kept.
   */
  public Map<TopicPartition, Long> unread(Map<TopicPartition, Long> ends) {
    Map<TopicPartition, Long> committed = committed();
    Map<TopicPartition, Long> unread = new HashMap<>();
    Set<TopicPartition> behind = new HashSet<>();
    ends.forEach(
        (partition, end) -> {
          unread.put(partition, 0L);
          if (committed.getOrDefault(partition, 0L) < end) {
            behind.add(partition);
          }
        });
    if (behind.isEmpty()) {
      return unread;
    }

    var oldest = offsets(behind, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
    var stable = offsets(behind, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    Map<TopicPartition, FirstUnreadRecordFinder.Stretch> stretches = new HashMap<>();
    for (TopicPartition partition : behind) {
      long from =
          Math.max(committed.getOrDefault(partition, 0L), oldest.getOrDefault(partition, 0L));
      long to = Math.min(ends.getOrDefault(partition, 0L), stable.getOrDefault(partition, 0L));
      stretches.put(partition, new FirstUnreadRecordFinder.Stretch(from, to));
    }
    finder
        .firstRecords(stretches)
        .forEach(
            (partition, first) ->
                unread.put(partition, Math.max(0, ends.getOrDefault(partition, 0L) - first)));
    return unread;
  }

  /** The topics on which the group has committed offsets, in order of name. */
  public Set<String> topicsRead() {
    Set<String> topics = new TreeSet<>();
    committed().keySet().forEach(partition -> topics.add(partition.topic()));
    return topics;
  }

  /** The topics that the cluster has. */
  public Set<String> topics() {
    return await(admin.listTopics().names());
  }

  /** Returns at once, and fails any call that is under way. */
  @Override
  public void close() {
    admin.close(Duration.ZERO);
    finder.close();
  }

  private Map<TopicPartition, Long> committed() {
    Map<TopicPartition, Long> committed = new HashMap<>();
    await(admin.listConsumerGroupOffsets(groupId).partitionsToOffsetAndMetadata())
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                committed.put(partition, offset.offset());
              }
            });
    return committed;
  }

  private Map<TopicPartition, Long> offsets(
      Set<TopicPartition> partitions, OffsetSpec which, IsolationLevel level) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listOffsets(request, new ListOffsetsOptions(level)).all())
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  private static <T> T await(KafkaFuture<T> answer) {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException known ? known : new KafkaException(e.getCause());
    }
  }
}
