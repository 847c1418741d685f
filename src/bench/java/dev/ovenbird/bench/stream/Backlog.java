package dev.ovenbird.bench.stream;

import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.ScheduleUpdate;
import dev.ovenbird.stream.Events;
import dev.ovenbird.stream.client.TopicReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** What a million waiting jobs cost, in replan time, memory and restart, against ten thousand. */
final class Backlog {

  private static final int FEW = 10_000;
  private static final int MANY = 1_000_000;
  private static final int WARM_UP_REPLANS = 60;
  private static final int TIMED_REPLANS = 40;

  private Backlog() {}

  static void measure(BenchmarkRun.Factory runs) throws IOException {
    double few = replanMillis(runs, FEW);
    double many = replanMillis(runs, MANY);
    System.out.printf("backlog: the replan takes %.1f times as long%n", many / few);
  }

  private static double replanMillis(BenchmarkRun.Factory runs, int waiting) throws IOException {
    try (BenchmarkRun run = runs.named("backlog" + waiting)) {
      List<JobEvent> jobs = run.jobs(waiting + WARM_UP_REPLANS + TIMED_REPLANS, 1);
      run.cluster.send(jobs.subList(0, waiting));
      run.service.start();
      run.service.awaitReady(true);
      run.awaitApplied();

      List<Double> millis = new ArrayList<>();
      int certified = 0;
      try (var updates =
          TopicReader.fromEnd(run.settings, run.topics.updates(), ScheduleUpdate.class)) {
        run.cluster.send(Events.line("L0", BenchmarkRun.MACHINES).setReplanPeriodMillis(0).build());
        next(updates);
        for (JobEvent job : jobs.subList(waiting, jobs.size())) {
          double before = replanSeconds(run);
          run.cluster.send(job);
          certified += next(updates).getCertified() ? 1 : 0;
          millis.add(1000 * (replanSeconds(run) - before));
        }
      }
      double median = BenchmarkRun.median(millis.subList(WARM_UP_REPLANS, millis.size()));
      System.out.printf(
          "backlog: %,d jobs, median replan %.1f ms, %d of %d certified; 512 MiB heap, peak %s%n",
          waiting, median, certified, millis.size(), peakResident(run.service.pid()));

      run.service.kill();
      long launch = System.nanoTime();
      run.service.start();
      run.service.awaitReady(true);
      System.out.printf(
          "backlog: %,d jobs, ready %.1f s after SIGKILL%n",
          waiting, (System.nanoTime() - launch) / 1e9);
      return median;
    }
  }

  private static ScheduleUpdate next(TopicReader<ScheduleUpdate> updates) {
    for (int second = 0; second < 120; second++) {
      List<ScheduleUpdate> read = updates.poll(Duration.ofSeconds(1));
      if (!read.isEmpty()) {
        return read.get(0);
      }
    }
    throw new IllegalStateException("no update came");
  }

  /** The service's own timer: reading the summaries, solving, and publishing. */
  private static double replanSeconds(BenchmarkRun run) {
    return run.service
        .text("/metrics")
        .lines()
        .filter(line -> line.startsWith("ovenbird_replan_seconds_sum"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElseThrow();
  }

  private static String peakResident(long pid) throws IOException {
    Path status = Path.of("/proc", Long.toString(pid), "status");
    if (!Files.exists(status)) {
      return "resident memory not known on this system";
    }
    return Files.readAllLines(status).stream()
        .filter(line -> line.startsWith("VmHWM"))
        .map(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024 + " MiB resident")
        .findFirst()
        .orElseThrow();
  }
}
