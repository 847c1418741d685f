package dev.ovenbird.demo;

import dev.ovenbird.demo.Controller.Fate;
import dev.ovenbird.demo.Controller.Load;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineDefinition;
import dev.ovenbird.events.MachineReport;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A made-up line with hours shrunk to seconds: its orders, its machines and its mishaps. */
final class ExampleLine {

  /** A kind of job, and how many seconds it takes. */
  record Product(String code, int seconds, int level) {}

  /**
   * What a line is like.
   *
   * @param machines from the least capable to the most
   */
  record Design(String id, List<MachineDefinition> machines, List<Product> products) {}

  private static final int BACKLOG = 12;
  private static final double RUSH_ORDERS = 0.06;
  private static final double OVERRUNS = 0.1;
  private static final double FAILURES = 0.08;

  private final Design design;
  private final Random random;
  private final Map<String, Controller> controllers = new LinkedHashMap<>();
  private long nextOrderAt;
  private long lastSerial;
  private int orders;
  private long nextTroubleAt;
  private int breakdowns;
  private @Nullable Controller broken;

  ExampleLine(Design design, Random random, long now) {
    this.design = design;
    this.random = random;
    for (MachineDefinition machine : design.machines()) {
      controllers.put(machine.getId(), new Controller(design.id(), machine.getId(), this::fate));
    }
    nextTroubleAt = now + seconds(20, 150);
  }

  String id() {
    return design.id();
  }

  LineDefinition definition() {
    return LineDefinition.newBuilder()
        .setLineId(design.id())
        .setMachines(design.machines())
        .setWindowMillis(Duration.ofSeconds(10).toMillis())
        .setLookAheadMillis(Duration.ofMinutes(10).toMillis())
        .setLeadMillis(Duration.ofSeconds(10).toMillis())
        .setStartTimeoutMillis(Duration.ofSeconds(30).toMillis())
        .setRememberMillis(Duration.ofHours(1).toMillis())
        .build();
  }

  /** An earlier run may have ended in the middle of a breakdown. */
  List<MachineReport> switchOn(long now) {
    return controllers.values().stream().map(controller -> controller.comeUp(now)).toList();
  }

  void take(Assignment record) {
    Controller controller = controllers.get(record.getMachineId());
    if (controller != null) {
      controller.take(record);
    }
  }

  /** The orders that have come in by now. The first call brings a backlog, to fill the page. */
  List<JobEvent> ordersUntil(long now) {
    List<JobEvent> events = new ArrayList<>();
    while (orders < BACKLOG || nextOrderAt <= now) {
      events.add(order(now, orders++ < BACKLOG / 2 ? seconds(0, 15) : seconds(20, 150)));
      nextOrderAt = now + seconds(6, 40) / controllers.size();
    }
    return events;
  }

  List<MachineReport> reportsUntil(long now) {
    List<MachineReport> reports = new ArrayList<>();
    controllers.values().forEach(controller -> reports.addAll(controller.runUntil(now)));
    if (now >= nextTroubleAt) {
      if (broken == null) {
        reports.addAll(breakDown(now));
      } else {
        reports.add(broken.comeUp(now));
        broken = null;
        nextTroubleAt = now + seconds(180, 420);
      }
    }
    return reports;
  }

  /** Every other time it is the best machine, with no word of its return: that blocks jobs. */
  private List<MachineReport> breakDown(long now) {
    List<MachineDefinition> machines = design.machines();
    boolean blocking = breakdowns++ % 2 == 0;
    int machine = blocking ? machines.size() - 1 : random.nextInt(machines.size());
    nextTroubleAt = now + seconds(30, 60);
    broken = Objects.requireNonNull(controllers.get(machines.get(machine).getId()));
    return broken.breakDown(now, blocking ? OptionalLong.empty() : OptionalLong.of(nextTroubleAt));
  }

  /** A rush order comes unannounced and with little slack, so it is often late. */
  private JobEvent order(long now, long notice) {
    Product product = design.products().get(random.nextInt(design.products().size()));
    boolean rush = random.nextDouble() < RUSH_ORDERS;
    long release = now + (rush ? 0 : notice);
    long processing = Duration.ofSeconds(product.seconds()).toMillis();
    long delivery = seconds(0, 10);
    long slack = rush ? seconds(5, 30) : seconds(70, 220);
    // Numbered by the clock, so that a restart reuses no id that the line remembers.
    lastSerial = Math.max(lastSerial + 1, now / 100);
    return JobEvent.newBuilder()
        .setLineId(design.id())
        .setJobId("%s-%06d".formatted(rush ? "HOT" : product.code(), lastSerial % 1_000_000))
        .setRelease(Instant.ofEpochMilli(release))
        .setProcessingMillis(processing)
        .setDeliveryMillis(delivery)
        .setLevel(product.level())
        .setDue(Instant.ofEpochMilli(release + processing + delivery + slack))
        .setAttributes(Map.of("product", product.code()))
        .build();
  }

  private Fate fate(Load load) {
    long overrun = random.nextDouble() < OVERRUNS ? seconds(5, 20) : 0;
    boolean fails = random.nextDouble() < FAILURES;
    return new Fate(load.end() + overrun, fails ? load.jobIds().subList(0, 1) : List.of());
  }

  /** Some whole seconds in the range, in milliseconds. */
  private long seconds(int least, int most) {
    return Duration.ofSeconds(random.nextInt(least, most + 1)).toMillis();
  }
}
