package dev.ovenbird.bench.stream;

import dev.ovenbird.bench.stream.Figures.Figure;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.JobStatus;
import dev.ovenbird.events.ScheduleUpdate;
import dev.ovenbird.stream.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** From publishing a job to reading, committed, the first update planned after it was applied. */
final class Latency {

  private static final int LINES = 100;
  private static final int PER_SECOND = 1_000;
  private static final int WARM_UP_SECONDS = 20;
  private static final int TIMED_SECONDS = 20;

  private static final Figure MEDIAN = Figure.toLower("job to plan, median", "%,.0f ms");
  private static final Figure P99 = Figure.toLower("job to plan, 99th percentile", "%,.0f ms");
  private static final Figure LONGEST = Figure.toLower("job to plan, longest", "%,.0f ms");

  private Latency() {}

  static void measure(Trial trial, Figures figures) {
    try (var run = new BenchmarkRun(trial);
        var updates =
            TopicReader.fromBeginning(run.settings, run.topics.updates(), ScheduleUpdate.class)) {
      run.defineLines(LINES);
      List<JobEvent> jobs = run.jobs((WARM_UP_SECONDS + TIMED_SECONDS) * PER_SECOND, LINES);
      run.service.start();
      run.service.awaitReady(true);

      var sending = CompletableFuture.supplyAsync(() -> send(run, jobs));
      Map<String, NavigableMap<Instant, Long>> readAt = new HashMap<>();
      long lastNews = System.nanoTime();
      while (!sending.isDone() || System.nanoTime() - lastNews < 3e9) {
        for (ScheduleUpdate update : updates.poll(Duration.ofMillis(100))) {
          lastNews = System.nanoTime();
          readAt
              .computeIfAbsent(update.getLineId(), line -> new TreeMap<>())
              .put(update.getPlannedAt(), lastNews);
        }
      }

      Map<String, Long> sentAt = sending.join();
      List<Long> millis = new ArrayList<>();
      for (JobStatus status : run.cluster.read(run.topics.status(), JobStatus.class)) {
        if (sentAt.containsKey(status.getJobId())) {
          // Within one millisecond the order is unknown, so a later update counts if there is one.
          var line = readAt.get(status.getLineId());
          var update = line.higherEntry(status.getTime());
          long read = update != null ? update.getValue() : line.get(status.getTime());
          millis.add((read - sentAt.get(status.getJobId())) / 1_000_000);
        }
      }
      millis.sort(null);
      figures.add(trial, MEDIAN, millis.get(millis.size() / 2));
      figures.add(trial, P99, millis.get(millis.size() * 99 / 100));
      figures.add(trial, LONGEST, millis.get(millis.size() - 1));
      run.service.stop();
    }
  }

  /** Each timed job's moment in the timetable, so that a sender held up hides no delay. */
  private static Map<String, Long> send(BenchmarkRun run, List<JobEvent> jobs) {
    Map<String, Long> sentAt = new HashMap<>();
    long began = System.nanoTime();
    for (int i = 0; i < jobs.size(); i++) {
      long due = began + i * 1_000_000_000L / PER_SECOND;
      LockSupport.parkNanos(due - System.nanoTime());
      run.cluster.publisher().send(jobs.get(i));
      if (i >= WARM_UP_SECONDS * PER_SECOND) {
        sentAt.put(jobs.get(i).getJobId(), due);
      }
    }
    return sentAt;
  }
}
