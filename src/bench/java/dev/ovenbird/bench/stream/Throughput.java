package dev.ovenbird.bench.stream;

import dev.ovenbird.config.Cluster;
import dev.ovenbird.config.Settings;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.stream.ServiceProcess;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Events a second through the service, against a bare pass-through of the same events. */
final class Throughput {

  private static final int LINES = 100;
  private static final int EVENTS_PER_ROUND = 200_000;
  private static final int WARM_UP_ROUNDS = 2;

  private record Rates(double fresh, double warm) {}

  private Throughput() {}

  static void measure(BenchmarkRun.Factory runs, int rounds) throws Exception {
    Rates bare = passThrough(runs, rounds);
    try (BenchmarkRun run = runs.named("throughput")) {
      run.defineLines(LINES);
      run.service.start();
      run.service.awaitReady(true);
      Rates service = rate("service", run, rounds, run::awaitApplied);
      run.service.stop();
      System.out.printf(
          "throughput: %.2f of the pass-through's when warm, %.2f in a fresh JVM%n",
          service.warm() / bare.warm(), service.fresh() / bare.fresh());
    }
  }

  private static Rates passThrough(BenchmarkRun.Factory runs, int rounds) throws Exception {
    try (BenchmarkRun run = runs.named("bare");
        Admin admin = Cluster.admin(run.settings)) {
      Settings settings = run.settings;
      var copies =
          new NewTopic(
              PassThrough.copies(settings), Optional.of(settings.partitions()), Optional.empty());
      admin.createTopics(List.of(copies)).all().get();
      List<String> command = ServiceProcess.java(PassThrough.class, run.jvmOptions);
      command.addAll(
          List.of(
              settings.bootstrapServers(),
              settings.registryAddress(),
              run.topics.prefix(),
              settings.stateDir().toString()));
      Process process = new ProcessBuilder(command).inheritIO().start();
      try {
        // As with the service, starting up is not timed.
        run.cluster.send(run.jobs(1, 1));
        run.awaitRead(run.topics.jobs());
        return rate("pass-through", run, rounds, () -> run.awaitRead(run.topics.jobs()));
      } finally {
        process.destroyForcibly().waitFor();
      }
    }
  }

  /** A round is written in one transaction, so it appears all at once and at no cost. */
  private static Rates rate(String name, BenchmarkRun run, int rounds, Runnable awaitDone) {
    Map<String, Object> properties = run.settings.clientProperties();
    properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, run.topics.prefix() + "-load");
    properties.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 * 1024);
    List<JobEvent> jobs = run.jobs((WARM_UP_ROUNDS + rounds) * EVENTS_PER_ROUND, LINES);
    List<Double> rates = new ArrayList<>();
    try (var producer =
        new KafkaProducer<>(
            properties, new StringSerializer(), run.settings.serde(JobEvent.class).serializer())) {
      producer.initTransactions();
      for (int from = 0; from < jobs.size(); from += EVENTS_PER_ROUND) {
        producer.beginTransaction();
        for (JobEvent job : jobs.subList(from, from + EVENTS_PER_ROUND)) {
          var unused = producer.send(new ProducerRecord<>(run.topics.jobs(), job.getLineId(), job));
        }
        producer.flush();
        long began = System.nanoTime();
        producer.commitTransaction();
        awaitDone.run();
        rates.add(EVENTS_PER_ROUND * 1e9 / (System.nanoTime() - began));
      }
    }
    List<Double> timed = rates.subList(WARM_UP_ROUNDS, rates.size());
    System.out.printf(
        "throughput: %s %,.0f events/s, the median of %s after warming up at %s%n",
        name,
        BenchmarkRun.median(timed),
        timed.stream().map(Math::round).toList(),
        rates.subList(0, WARM_UP_ROUNDS).stream().map(Math::round).toList());
    return new Rates(rates.get(0), BenchmarkRun.median(timed));
  }
}
