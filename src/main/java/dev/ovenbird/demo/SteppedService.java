package dev.ovenbird.demo;

import dev.ovenbird.config.Settings;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.view.LineView;
import dev.ovenbird.stream.Service;
import dev.ovenbird.stream.client.Publisher;
import dev.ovenbird.stream.client.TopicReader;
import dev.ovenbird.stream.topology.ServiceListener;
import dev.ovenbird.stream.wire.InputEvents;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/**
 * A service with one line, on a clock that stands still until it is moved. Inputs and assignments
 * go through Kafka; the service itself is asked only whether it has done all that is due.
 */
final class SteppedService implements AutoCloseable {

  private static final Duration ANSWER_TIMEOUT = Duration.ofMinutes(2);
  private static final Duration POLL_INTERVAL = Duration.ofMillis(1);

  /** Every stop of the clock waits for a few commits, so here latency is all that counts. */
  private static final Map<String, String> LOW_LATENCY =
      Map.of(
          Settings.PARTITIONS, "1",
          StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "4",
          ProducerConfig.LINGER_MS_CONFIG, "0",
          ProducerConfig.RETRY_BACKOFF_MS_CONFIG, "2");

  private final String lineId;
  private final BooleanSupplier cancelled;
  private final Service service;
  private final Publisher publisher;
  private final TopicReader<Assignment> assignments;
  private volatile long now;
  private long sent;
  private long batchesRead;

  SteppedService(Settings cluster, String lineId, long now, BooleanSupplier cancelled) {
    this.lineId = lineId;
    this.now = now;
    this.cancelled = cancelled;
    Settings settings = cluster.with(LOW_LATENCY);
    service = Service.start(settings, () -> Instant.ofEpochMilli(this.now), ServiceListener.NONE);
    try {
      assignments =
          TopicReader.fromBeginning(settings, settings.topics().assignments(), Assignment.class);
      publisher = new Publisher(settings);
    } catch (RuntimeException e) {
      service.close();
      throw e;
    }
  }

  long now() {
    return now;
  }

  void moveClockTo(long time) {
    now = time;
  }

  void define(LineSpec spec) {
    publisher.send(InputEvents.definition(lineId, spec));
    sent++;
  }

  void submit(JobCommand.Submit job) {
    publisher.send(InputEvents.job(lineId, job));
    sent++;
  }

  void report(Input report) {
    publisher.send(InputEvents.report(lineId, report));
    sent++;
  }

  /** Waits until the line has applied all that was sent. */
  void awaitApplied() {
    awaitLine(line -> true);
  }

  /** Waits until the line has also done all that is due, and says when it next wants to act. */
  long awaitIdle() {
    return awaitLine(line -> line.wakeAt() > now).wakeAt();
  }

  /** Reads the assignments topic as far as the line has written it. */
  List<Assignment> readAssignments() {
    long issued = awaitLine(line -> true).pool().batchesIssued();
    List<Assignment> records = new ArrayList<>();
    return await(
        () -> {
          if (batchesRead < issued) {
            for (Assignment record : assignments.poll(Duration.ofMillis(100))) {
              records.add(record);
              batchesRead += record.getPart() == record.getParts() ? 1 : 0;
            }
          }
          return batchesRead < issued ? Optional.empty() : Optional.of(records);
        });
  }

  @Override
  public void close() {
    try (service;
        assignments) {
      publisher.close();
    }
  }

  private LineView awaitLine(Predicate<LineView> condition) {
    publisher.flush();
    return await(
        () ->
            service
                .lines()
                .line(lineId)
                .filter(line -> line.status().applied() >= sent && condition.test(line)));
  }

  private <T> T await(Supplier<Optional<T>> result) {
    long deadline = System.nanoTime() + ANSWER_TIMEOUT.toNanos();
    while (true) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException("interrupted before every job had run.");
      }
      Optional<T> found = result.get();
      if (found.isPresent()) {
        return found.get();
      }
      Optional<Throwable> failure = service.failure();
      if (failure.isPresent()) {
        throw new IllegalStateException("the service failed: " + failure.get(), failure.get());
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException(
            "the service has not answered for %d minutes. It is %s."
                .formatted(ANSWER_TIMEOUT.toMinutes(), service.health().description()));
      }
      LockSupport.parkNanos(POLL_INTERVAL.toNanos());
    }
  }
}
