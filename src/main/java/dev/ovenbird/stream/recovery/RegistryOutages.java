package dev.ovenbird.stream.recovery;

import dev.ovenbird.registry.SerdeFaults;
import dev.ovenbird.stream.catchup.DispatchGate;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Waits on the stream thread for a registry outage to end, since the record can be neither skipped
 * nor rejected. If its transaction times out meanwhile, Streams goes back to the last commit.
 */
public final class RegistryOutages implements AutoCloseable {

  private static final Logger log = LoggerFactory.getLogger(RegistryOutages.class);

  private static final Duration PAUSE = Duration.ofMillis(500);
  private static final int TRIES_PER_WARNING = 60;

  private final DispatchGate gate;
  private final AtomicInteger threadsWaiting = new AtomicInteger();
  private final CountDownLatch closing = new CountDownLatch(1);

  public RegistryOutages(DispatchGate gate) {
    this.gate = gate;
  }

  public boolean underWay() {
    return threadsWaiting.get() > 0;
  }

  /**
   * Repeats a serde's call until it succeeds, or fails through the record's own fault.
   *
   * @param record names the record for the log, in case it has to wait
   */
  public <T> T retry(Supplier<T> call, Supplier<String> record) {
    int tries = 0;
    try {
      while (true) {
        try {
          return call.get();
        } catch (RuntimeException e) {
          if (!SerdeFaults.isOutage(e)) {
            throw e;
          }
          if (tries++ == 0) {
            threadsWaiting.incrementAndGet();
          }
          if (tries % TRIES_PER_WARNING == 1) {
            log.warn(
                "Paused at {} until the schema registry answers: {}", record.get(), e.getMessage());
          }
          gate.shut();
          pause();
        }
      }
    } finally {
      if (tries > 0) {
        threadsWaiting.decrementAndGet();
        gate.shut();
      }
    }
  }

  private void pause() {
    try {
      if (closing.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS)) {
        // Unwinds the stream thread with nothing committed.
        throw new CancellationException("closed while waiting for the schema registry");
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Override
  public void close() {
    closing.countDown();
  }
}
