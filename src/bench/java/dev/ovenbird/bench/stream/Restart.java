package dev.ovenbird.bench.stream;

import dev.ovenbird.bench.stream.Figures.Figure;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.stream.Events;
import dev.ovenbird.stream.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** From launch to the first new assignment: on new topics, after SIGTERM, and after SIGKILL. */
final class Restart {

  private static final int LINES = 10;
  private static final int WAITING_JOBS = 10_000;

  private static final Figure FIRST = Figure.toLower("first assignment, first start", "%.1f s");
  private static final Figure AFTER_KILL =
      Figure.toLower("first assignment, after kill -9", "%.1f s");
  private static final Figure AFTER_STOP =
      Figure.toLower("first assignment, after SIGTERM", "%.1f s");

  private Restart() {}

  static void measure(Trial trial, Figures figures) {
    var sender = Executors.newSingleThreadScheduledExecutor();
    try (var run = new BenchmarkRun(trial);
        var assignments =
            TopicReader.fromBeginning(run.settings, run.topics.assignments(), Assignment.class)) {
      run.defineLines(LINES);
      run.cluster.send(run.jobs(WAITING_JOBS, LINES));
      run.cluster.send(Events.line("busy", 2).setReports(false).build());
      var sent = new AtomicInteger();
      Runnable send =
          () ->
              run.cluster.send(
                  Events.job("busy", "j" + sent.incrementAndGet(), Instant.now(), Duration.ZERO)
                      .build());
      var unused = sender.scheduleAtFixedRate(send, 0, 10, TimeUnit.MILLISECONDS);

      figures.add(trial, FIRST, secondsToFlow(run, assignments));
      run.service.kill();
      figures.add(trial, AFTER_KILL, secondsToFlow(run, assignments));
      run.service.stop();
      figures.add(trial, AFTER_STOP, secondsToFlow(run, assignments));
      sender.shutdownNow();
    } finally {
      sender.shutdownNow();
    }
  }

  private static double secondsToFlow(BenchmarkRun run, TopicReader<Assignment> assignments) {
    Instant launch = Instant.now();
    run.service.start();
    while (Duration.between(launch, Instant.now()).toMinutes() < 3) {
      if (assignments.poll(Duration.ofMillis(100)).stream()
          .anyMatch(batch -> batch.getIssuedAt().isAfter(launch))) {
        return Duration.between(launch, Instant.now()).toMillis() / 1000.0;
      }
    }
    throw new IllegalStateException("output did not resume");
  }
}
