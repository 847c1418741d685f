package dev.ovenbird.stream.lag;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads ahead of a group, with a consumer that belongs to none, to see what it would be shown. */
final class FirstUnreadRecordFinder implements AutoCloseable {

  private static final Duration POLL = Duration.ofMillis(100);

  /** The offsets from {@code from} up to {@code to}, which no open transaction may precede. */
  record Stretch(long from, long to) {}

  private final Consumer<byte[], byte[]> consumer;
  private final Duration timeout;
  private boolean closed;

  FirstUnreadRecordFinder(Map<String, Object> client, Duration timeout) {
    Map<String, Object> config = new HashMap<>(client);
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    config.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
    config.remove(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG);
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    // The oldest records may be purged between choosing an offset and fetching it.
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    // One record is enough for a partition, and a fetch left waiting would hold up the next look.
    config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    config.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 64 * 1024);
    config.put(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, 1);
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0);
    this.consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.timeout = timeout;
  }

  /** Per partition, the offset of the first committed record in its stretch, or else the end. */
  synchronized Map<TopicPartition, Long> firstRecords(Map<TopicPartition, Stretch> stretches) {
    if (closed) {
      throw new KafkaException("The lag probe is closed.");
    }
    Map<TopicPartition, Long> firsts = new HashMap<>();
    Map<TopicPartition, Long> searching = new HashMap<>();
    stretches.forEach(
        (partition, stretch) -> {
          firsts.put(partition, Math.max(stretch.from(), stretch.to()));
          if (stretch.from() < stretch.to()) {
            searching.put(partition, stretch.to());
          }
        });
    if (searching.isEmpty()) {
      return firsts;
    }
    consumer.assign(List.copyOf(searching.keySet()));
    consumer.resume(searching.keySet());
    stretches.forEach(
        (partition, stretch) -> {
          if (searching.containsKey(partition)) {
            consumer.seek(partition, stretch.from());
          }
        });

    long deadline = System.nanoTime() + timeout.toNanos();
    while (!searching.isEmpty()) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException(
            "The broker sent nothing of " + searching.keySet() + " in time.");
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        var partition = new TopicPartition(record.topic(), record.partition());
        firsts.merge(partition, record.offset(), Math::min);
        stopSearching(partition, searching);
      }
      for (var entry : Map.copyOf(searching).entrySet()) {
        if (consumer.position(entry.getKey()) >= entry.getValue()) {
          stopSearching(entry.getKey(), searching);
        }
      }
    }
    return firsts;
  }

  private void stopSearching(TopicPartition partition, Map<TopicPartition, Long> searching) {
    searching.remove(partition);
    consumer.pause(List.of(partition));
  }

  @Override
  public void close() {
    consumer.wakeup();
    synchronized (this) {
      closed = true;
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
