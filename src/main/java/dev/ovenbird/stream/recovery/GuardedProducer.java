package dev.ovenbird.stream.recovery;

import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A stream thread's producer. It tells of each commit, which Streams tells no processor, and it
 * begins no transaction after an abort.
 *
 * <p>All tasks of a thread share one transaction. When sends time out for two of them, Streams 4.4
 * aborts it but rewinds only those two. The others then commit their offsets in the next
 * transaction, and what they had written is lost. A fenced producer makes Streams rewind them all.
 */
final class GuardedProducer extends KafkaProducer<byte[], byte[]> {

  private final Runnable afterCommit;
  private volatile boolean aborted;

  GuardedProducer(Map<String, Object> config, Runnable afterCommit) {
    super(config, new ByteArraySerializer(), new ByteArraySerializer());
    this.afterCommit = afterCommit;
  }

  @Override
  public void beginTransaction() {
    if (aborted) {
      throw new ProducerFencedException("after an abort, every task goes back to the last commit");
    }
    super.beginTransaction();
  }

  @Override
  public void commitTransaction() {
    super.commitTransaction();
    afterCommit.run();
  }

  @Override
  public void abortTransaction() {
    aborted = true;
    super.abortTransaction();
  }
}
