package dev.ovenbird.stream.recovery;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.errors.TaskMigratedException;

/**
 * A stream thread's consumer, which has Streams rewind every task at the first poll after an abort.
 *
 * <p>Streams 4.4 may fail to rewind even the tasks that it closed for the abort. The {@link
 * GuardedProducer} sees to that at the next send, but a quiet plant may send nothing for hours, and
 * the aborted input would lie unread until then.
 */
final class GuardedConsumer extends KafkaConsumer<byte[], byte[]> {

  GuardedConsumer(Map<String, Object> config) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    if (ThreadTransaction.current().takeRewind()) {
      throw new TaskMigratedException(GuardedProducer.REWIND);
    }
    return super.poll(timeout);
  }
}
