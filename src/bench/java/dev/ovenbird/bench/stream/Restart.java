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

  static void measure(Rig.Factory rigs, int rounds) {
    var factory = Executors.newSingleThreadScheduledExecutor();
    try (Rig rig = rigs.named("restart");
        var assignments =
            TopicReader.fromBeginning(rig.settings, rig.topics.assignments(), Assignment.class)) {
      rig.defineLines(LINES);
      rig.cluster.send(rig.jobs(WAITING_JOBS, LINES));
      rig.cluster.send(Events.line("busy", 2).setReports(false).build());
      var sent = new AtomicInteger();
      Runnable send =
          () ->
              rig.cluster.send(
                  Events.job("busy", "j" + sent.incrementAndGet(), Instant.now(), Duration.ZERO)
                      .build());
      var unused = factory.scheduleAtFixedRate(send, 0, 10, TimeUnit.MILLISECONDS);

      double first = secondsToFlow(rig, assignments);
      List<Double> afterKill = new ArrayList<>();
      List<Double> afterStop = new ArrayList<>();
      for (int round = 0; round < rounds; round++) {
        rig.service.kill();
        afterKill.add(secondsToFlow(rig, assignments));
        rig.service.stop();
        afterStop.add(secondsToFlow(rig, assignments));
      }
      factory.shutdownNow();
      System.out.printf(
          "restart: first start %.1f s, after SIGTERM %.1f s, after SIGKILL %.1f s (worst %.1f s):"
              + " %.2f times a clean start%n",
          first,
          Rig.median(afterStop),
          Rig.median(afterKill),
          afterKill.stream().max(Double::compare).orElseThrow(),
          Rig.median(afterKill) / Rig.median(afterStop));
    } finally {
      factory.shutdownNow();
    }
  }

  private static double secondsToFlow(Rig rig, TopicReader<Assignment> assignments) {
    Instant launch = Instant.now();
    rig.service.start();
    while (Duration.between(launch, Instant.now()).toMinutes() < 3) {
      if (assignments.poll(Duration.ofMillis(100)).stream()
          .anyMatch(batch -> batch.getIssuedAt().isAfter(launch))) {
        return Duration.between(launch, Instant.now()).toMillis() / 1000.0;
      }
    }
    throw new IllegalStateException("output did not resume");
  }
}
