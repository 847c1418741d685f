package dev.ovenbird.stream.lag;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** What a group has yet to read of one topic, by partition. */
public record TopicLag(String topic, SortedMap<Integer, Long> partitions) {

  /**
   * Measures the topics, in the order given. Open transactions count: one that hangs hides all that
   * follows it from the group, and that must show as lag.
   */
  public static List<TopicLag> measure(LagProbe probe, Collection<String> topics) {
    Map<TopicPartition, Long> unread =
        probe.unread(probe.ends(topics, IsolationLevel.READ_UNCOMMITTED));
    return topics.stream().map(topic -> of(topic, unread)).toList();
  }

  public long total() {
    return partitions.values().stream().mapToLong(Long::longValue).sum();
  }

  private static TopicLag of(String topic, Map<TopicPartition, Long> unread) {
    SortedMap<Integer, Long> partitions = new TreeMap<>();
    unread.forEach(
        (partition, lag) -> {
          if (partition.topic().equals(topic)) {
            partitions.put(partition.partition(), lag);
          }
        });
    return new TopicLag(topic, partitions);
  }
}
