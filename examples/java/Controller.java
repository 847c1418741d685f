import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.events.ReportType;
import dev.ovenbird.registry.AvroSerde;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Runs a line's assignments and reports on them: sh controller.sh LINE. */
@SuppressWarnings("DefaultPackage") // Meant to be run as a single source file.
public final class Controller {
  private static final String BROKERS = setting("OVENBIRD_BOOTSTRAP_SERVERS", "127.0.0.1:9092");
  private static final String PREFIX = setting("OVENBIRD_TOPIC_PREFIX", "ovenbird");
  private static final Map<String, String> REGISTRY =
      Map.of(
          "schema.registry.url", setting("OVENBIRD_SCHEMA_REGISTRY_URL", "http://127.0.0.1:8081"));

  private record Run(Assignment batch, Instant end) {}

  private final Map<String, Assignment> waiting = new HashMap<>();
  private final List<Run> running = new ArrayList<>();
  private final Producer<String, MachineReport> producer =
      new KafkaProducer<>(
          Map.of("bootstrap.servers", BROKERS),
          new StringSerializer(),
          new AvroSerde<>(MachineReport.class, REGISTRY).serializer());

  public static void main(String[] args) throws ExecutionException, InterruptedException {
    if (args.length != 1) {
      System.err.println("usage: sh controller.sh LINE");
      System.exit(2);
    }
    String lineId = args[0];
    Map<String, Object> properties =
        Map.of(
            "bootstrap.servers",
            BROKERS,
            "group.id",
            "controller-" + lineId,
            "auto.offset.reset",
            "earliest",
            // An uncommitted assignment may never have been made.
            "isolation.level",
            "read_committed");
    var assignments = new AvroSerde<>(Assignment.class, REGISTRY).deserializer();
    var controller = new Controller();
    try (var consumer = new KafkaConsumer<>(properties, new StringDeserializer(), assignments)) {
      consumer.subscribe(List.of(PREFIX + ".assignments"));
      stopOnExit(consumer, Thread.currentThread());
      while (true) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          if (record.value().getLineId().equals(lineId)) {
            controller.take(record.value());
          }
        }
        controller.work(Instant.now());
      }
    } catch (WakeupException ctrlC) {
      // The consumer has been closed.
    }
  }

  /** Unless it signs off, Kafka keeps the next controller of this line waiting for 45 seconds. */
  private static void stopOnExit(Consumer<?, ?> consumer, Thread polling) {
    Runnable stop =
        () -> {
          consumer.wakeup();
          try {
            polling.join(Duration.ofSeconds(5).toMillis());
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(stop));
  }

  private void take(Assignment assignment) {
    switch (assignment.getType()) {
      case ASSIGNED -> {
        Assignment earlierParts = waiting.put(assignment.getBatchId(), assignment);
        if (earlierParts != null) {
          assignment.getJobIds().addAll(0, earlierParts.getJobIds());
        }
        if (assignment.getPart() == assignment.getParts() && assignment.getSetupMillis() > 0) {
          // A real controller has its machine ready by the start. Set-ups are not reported.
          System.out.printf(
              "machine %s needs %s s to set up for %s%n",
              assignment.getMachineId(),
              assignment.getSetupMillis() / 1000.0,
              assignment.getFamily());
        }
      }
      case REVOKED -> waiting.remove(assignment.getBatchId());
      case UNKNOWN -> {} // From a later release.
    }
  }

  /** A real controller starts its machine here, and asks it whether it has finished. */
  private void work(Instant now) throws ExecutionException, InterruptedException {
    for (Assignment batch : List.copyOf(waiting.values())) {
      if (batch.getPart() == batch.getParts() && !batch.getStart().isAfter(now)) {
        waiting.remove(batch.getBatchId());
        running.add(new Run(batch, now.plus(Duration.between(batch.getStart(), batch.getEnd()))));
        report(ReportType.STARTED, batch, now);
      }
    }
    for (Run run : List.copyOf(running)) {
      if (!run.end().isAfter(now)) {
        running.remove(run);
        report(ReportType.COMPLETED, run.batch(), now);
        System.out.printf(
            "machine %s ran %s%n",
            run.batch().getMachineId(), String.join(", ", run.batch().getJobIds()));
      }
    }
  }

  private void report(ReportType what, Assignment batch, Instant time)
      throws ExecutionException, InterruptedException {
    MachineReport report =
        MachineReport.newBuilder()
            .setType(what)
            .setLineId(batch.getLineId())
            .setMachineId(batch.getMachineId())
            .setBatchId(batch.getBatchId())
            .setTime(time)
            .build();
    producer
        .send(new ProducerRecord<>(PREFIX + ".machine-reports", batch.getLineId(), report))
        .get();
  }

  private static String setting(String variable, String otherwise) {
    return System.getenv().getOrDefault(variable, otherwise);
  }
}
