package dev.ovenbird.stream;

import static dev.ovenbird.stream.Events.cancel;
import static dev.ovenbird.stream.Events.job;
import static dev.ovenbird.stream.Events.line;
import static dev.ovenbird.stream.Events.report;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ovenbird.config.Settings;
import dev.ovenbird.config.Topics;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.AssignmentType;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.Rejection;
import dev.ovenbird.events.ReportType;
import dev.ovenbird.events.ScheduleUpdate;
import dev.ovenbird.line.view.LineView;
import dev.ovenbird.stream.topology.ServiceListener;
import dev.ovenbird.testing.TestCluster;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The service on a real broker, with the inputs that hurt users of similar systems. */
class ServiceIT {

  private static final Duration HOUR = Duration.ofHours(1);

  private final TestCluster cluster = TestCluster.fresh(Map.of(Settings.PARTITIONS, "6"));
  private final Settings settings = cluster.settings();
  private final Topics topics = settings.topics();
  private final Instant start = Instant.now();
  private volatile Duration skipped = Duration.ZERO;
  private Service service;

  @AfterEach
  void stop() {
    service.close();
    cluster.close();
    assertThat(service.failure()).isEmpty();
  }

  @Test
  void oddKeysPartitionsAndTimestampsGiveOnePlanPerLineAlsoAfterARestart() {
    Instant dayOld = start.minus(Duration.ofDays(1));
    Instant far = Instant.parse("2099-01-01T00:00:00Z");
    var lines = settings.serde(LineDefinition.class).serializer();
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    records.add(raw(job("A", "far", far, HOUR).build(), 0, null, far));
    for (String lineId : List.of("A", "B")) {
      byte[] definition = lines.serialize(topics.lines(), line(lineId, 1).build());
      records.add(new ProducerRecord<>(topics.lines(), 5, lineId, definition));
      for (int partition = 0; partition < 6; partition++) {
        JobEvent job = job(lineId, "j" + partition, dayOld, HOUR).build();
        records.add(raw(job, partition, partition % 2 == 0 ? null : "k" + partition, dayOld));
      }
    }
    cluster.sendRaw(records);
    startService();

    List<Assignment> first = assignments(all -> all.size() == 2);
    assertThat(first).allMatch(batch -> batch.getJobIds().size() == 6);
    service.close();
    cluster.send(
        job("A", "after", start, HOUR).build(),
        report(ReportType.COMPLETED, "A", "M1", start).setBatchId("B1").build());
    startService();

    assertThat(assignments(all -> all.size() == 3))
        .filteredOn(batch -> batch.getBatchId().equals("B2"))
        .flatExtracting(Assignment::getJobIds)
        .containsExactly("after");
    assertThat(cluster.read(topics.updates(), ScheduleUpdate.class))
        .extracting(update -> update.getLineId() + update.getVersion())
        .doesNotHaveDuplicates();
  }

  @Test
  void aCancellationBehindABacklogIsAppliedBeforeAnythingIsAssignedEvenUnderLoad()
      throws InterruptedException {
    Instant release = start.plus(HOUR);
    cluster.send(
        line("L", 1).build(),
        job("L", "cancelled", release, HOUR).build(),
        job("L", "kept", release, HOUR).build());
    startService();
    cluster.readUntil(topics.updates(), ScheduleUpdate.class, all -> !all.isEmpty());
    service.close();

    Instant nextYear = start.plus(Duration.ofDays(365));
    cluster.send(
        IntStream.range(0, 20_000)
            .mapToObj(i -> job("L", "j" + i, nextYear, HOUR).build())
            .toList());
    cluster.send(cancel("L", "cancelled"));
    skipped = HOUR;
    var loading = new AtomicBoolean(true);
    var load =
        new Thread(
            () -> {
              for (int i = 0; loading.get(); i++) {
                cluster.send(job("L", "more" + i, nextYear, HOUR).build());
              }
            });
    load.start();
    try {
      startService();
      assertThat(assignments(all -> !all.isEmpty()).get(0).getJobIds()).containsExactly("kept");
    } finally {
      loading.set(false);
      load.join();
    }
  }

  @Test
  void aHugeBatchAHugeRecordAndAWindowWithNoDominanceAllFitTheirRecords() {
    cluster.send(line("huge", 1).build(), line("flat", 2).build());
    Instant release = start.plus(HOUR);
    Instant window = Instant.ofEpochMilli(release.plus(HOUR).toEpochMilli() / 300_000 * 300_000);
    for (int i = 0; i < 200_000; i++) {
      cluster.publisher().send(job("huge", "lot-" + i, release, HOUR).build());
      if (i < 100_000) {
        // The later a job is released, the shorter it is.
        cluster
            .publisher()
            .send(job("flat", "j" + i, window.plusMillis(i), HOUR.minusMillis(i)).build());
      }
    }
    cluster.publisher().flush();
    cluster.sendRaw(List.of(new ProducerRecord<>(topics.jobs(), new byte[1_040_000])));
    startService();
    await().atMost(TestCluster.PATIENCE).until(() -> waiting() == 300_000);
    skipped = HOUR;

    List<Assignment> parts =
        assignments(all -> !all.isEmpty() && all.get(0).getParts() <= all.size());
    assertThat(parts).hasSizeGreaterThan(1).allMatch(part -> part.getBatchId().equals("B1"));
    assertThat(parts.stream().flatMap(part -> part.getJobIds().stream()).distinct().count())
        .isEqualTo(200_000);
    assertThat(cluster.read(topics.updates(), ScheduleUpdate.class))
        .anyMatch(update -> update.getLineId().equals("flat") && update.getCertified());
    Rejection rejection = cluster.read(topics.rejections(), Rejection.class).get(0);
    assertThat(rejection.getSize()).isEqualTo(1_040_000);
    assertThat(rejection.getFirstBytes().remaining()).isEqualTo(64 * 1024);
  }

  @Test
  void oneVeryHardLineDoesNotHoldUpTwoHundredOthers() {
    var random = new Random(1);
    cluster.publisher().send(line("hard", 8).setEpsilon(0).build());
    for (int i = 0; i < 2_000; i++) {
      // Release, processing and delivery add up to a constant, so no job dominates another.
      long release = random.nextLong(80_000_000);
      long processing = 1 + random.nextLong(80_000_000 - release);
      cluster
          .publisher()
          .send(
              job(
                      "hard",
                      "j" + i,
                      start.plus(HOUR).plusMillis(release),
                      Duration.ofMillis(processing))
                  .setDeliveryMillis(80_000_000 - release - processing)
                  .build());
    }
    for (int i = 0; i < 200; i++) {
      cluster.publisher().send(line("easy" + i, 1).build());
      cluster.publisher().send(job("easy" + i, "a", start, HOUR).build());
    }
    cluster.publisher().flush();
    startService();

    assertThat(
            assignments(all -> all.size() >= 200).stream()
                .collect(groupingBy(Assignment::getLineId)))
        .hasSize(200);
    assertThat(
            cluster.readUntil(
                topics.updates(),
                ScheduleUpdate.class,
                all -> all.stream().anyMatch(update -> update.getLineId().equals("hard"))))
        .filteredOn(update -> update.getLineId().equals("hard"))
        .as("the hard line stops at its budget")
        .allMatch(update -> !update.getCertified() && !update.getBatches().isEmpty());
  }

  @Test
  void aStartHiddenByAnotherProducersTransactionIsWaitedForWhileASilentOneTimesOut() {
    cluster.send(
        line("L", 1).build(),
        line("silent", 1).build(),
        job("L", "a", start, HOUR).build(),
        job("silent", "a", start, HOUR).build());
    startService();
    assignments(all -> all.size() == 2);
    Map<String, Object> properties = settings.clientProperties();
    properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, topics.prefix() + "-other");
    try (var other =
        new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer())) {
      other.initTransactions();
      other.beginTransaction();
      for (int partition = 0; partition < 6; partition++) {
        var unused =
            other.send(new ProducerRecord<>(topics.reports(), partition, "x", new byte[0]));
      }
      other.flush();
      cluster.send(report(ReportType.STARTED, "L", "M1", Instant.now()).setBatchId("B1").build());

      // Planning goes on, so this assignment shows that there has been a tick past the deadline.
      skipped = Duration.ofMinutes(20);
      cluster.send(line("third", 1).build(), job("third", "a", start, HOUR).build());
      assertThat(assignments(all -> all.size() >= 3)).noneMatch(ServiceIT::isRevocation);
      other.abortTransaction();
    }

    assertThat(assignments(all -> all.stream().anyMatch(ServiceIT::isRevocation)))
        .filteredOn(ServiceIT::isRevocation)
        .extracting(Assignment::getLineId)
        .containsExactly("silent");
  }

  private static boolean isRevocation(Assignment assignment) {
    return assignment.getType() == AssignmentType.REVOKED;
  }

  private void startService() {
    InstantSource clock = () -> Instant.now().plus(skipped);
    service = Service.start(settings, clock, ServiceListener.NONE);
  }

  private long waiting() {
    return service.lines().local().stream().mapToLong(LineView::waiting).sum();
  }

  private List<Assignment> assignments(Predicate<List<Assignment>> enough) {
    return cluster.readUntil(topics.assignments(), Assignment.class, enough);
  }

  private ProducerRecord<String, byte[]> raw(JobEvent job, int partition, String key, Instant at) {
    byte[] value = settings.serde(JobEvent.class).serializer().serialize(topics.jobs(), job);
    return new ProducerRecord<>(topics.jobs(), partition, at.toEpochMilli(), key, value);
  }
}
