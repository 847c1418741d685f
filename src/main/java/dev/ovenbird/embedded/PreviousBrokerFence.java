package dev.ovenbird.embedded;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import kafka.server.ControllerServer;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.metadata.KRaftMetadataCache;
import scala.Option;

/**
 * Keeps a new broker from starting until the last one on its directory is fenced, to avoid the
 * broker bug KAFKA-20734.
 *
 * <p>If the last broker was killed, the controller still takes it for alive. A new broker would
 * then inherit its partitions, begin to finish its last commit, and lose them when the old one is
 * fenced. Kafka 4.4 skips the commit markers of a partition without a leader, which leaves the
 * transaction open, and every reader blocked, for good.
 */
final class PreviousBrokerFence {

  private static final Duration TIMEOUT = Duration.ofMinutes(1);
  private static final Duration PAUSE = Duration.ofMillis(20);

  private PreviousBrokerFence() {}

  /** Starts only the server's controller, and waits until it knows of no live broker. */
  static void awaitFenced(KafkaRaftServer server, int nodeId) {
    ControllerServer controller = controllerOf(server);
    controller.startup();
    KRaftMetadataCache known = controller.metadataCache();
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (known.currentImage().isEmpty() || known.hasAliveBroker(nodeId)) {
      if (System.nanoTime() - deadline > 0) {
        throw new KafkaException("Kafka's controller did not come up within a minute.");
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
  }

  /** The server offers no way to start its halves apart. */
  private static ControllerServer controllerOf(KafkaRaftServer server) {
    try {
      Field field = KafkaRaftServer.class.getDeclaredField("controller");
      field.setAccessible(true);
      return (ControllerServer) ((Option<?>) field.get(server)).get();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this is not the Kafka version that the pom pins", e);
    }
  }
}
