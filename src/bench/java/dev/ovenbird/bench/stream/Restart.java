package dev.ovenbird.bench.stream;

import dev.ovenbird.events.Assignment;
import dev.ovenbird.stream.Events;
import dev.ovenbird.stream.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** From launch to the first new assignment: on new topics, after SIGTERM, and after SIGKILL. */
final class Restart {

  private static final int LINES = 10;
  private static final int WAITING_JOBS = 10_000;

  private Restart() {}

  static void measure(BenchmarkRun.Factory runs, int rounds) {
    var factory = Executors.newSingleThreadScheduledExecutor();
    try (BenchmarkRun run = runs.named("restart");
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
      var unused = factory.scheduleAtFixedRate(send, 0, 10, TimeUnit.MILLISECONDS);

      double first = secondsToFlow(run, assignments);
      List<Double> afterKill = new ArrayList<>();
      List<Double> afterStop = new ArrayList<>();
      for (int round = 0; round < rounds; round++) {
        run.service.kill();
        afterKill.add(secondsToFlow(run, assignments));
        run.service.stop();
        afterStop.add(secondsToFlow(run, assignments));
      }
      factory.shutdownNow();
      System.out.printf(
          "restart: first start %.1f s, after SIGTERM %.1f s, after SIGKILL %.1f s (worst %.1f s):"
              + " %.2f times a clean start%n",
          first,
          BenchmarkRun.median(afterStop),
          BenchmarkRun.median(afterKill),
          afterKill.stream().max(Double::compare).orElseThrow(),
          BenchmarkRun.median(afterKill) / BenchmarkRun.median(afterStop));
    } finally {
      factory.shutdownNow();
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
