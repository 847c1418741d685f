package dev.ovenbird.stream.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.testing.TestCluster;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.junit.jupiter.api.Test;

class GuardedProducerIT {

  @Test
  void reportsCommitsAndRefusesToGoOnAfterAnAbort() {
    try (TestCluster cluster = TestCluster.fresh()) {
      Map<String, Object> config = cluster.settings().clientProperties();
      config.put("transactional.id", cluster.settings().applicationId());
      var record = new ProducerRecord<byte[], byte[]>(cluster.settings().topics().jobs(), null);
      var commits = new AtomicInteger();
      try (var producer = new GuardedProducer(config, commits::incrementAndGet)) {
        producer.initTransactions();
        for (Runnable end :
            List.<Runnable>of(producer::commitTransaction, producer::abortTransaction)) {
          producer.beginTransaction();
          var unused = producer.send(record);
          end.run();
        }

        assertThat(commits).hasValue(1);
        assertThatThrownBy(producer::beginTransaction).isInstanceOf(ProducerFencedException.class);
      }
    }
  }
}
