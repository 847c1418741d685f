package dev.ovenbird.demo;

import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.AssignmentType;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.model.Job;
import dev.ovenbird.sim.AssignedBatch;
import dev.ovenbird.sim.MachineController;
import dev.ovenbird.sim.PlantInputs;
import dev.ovenbird.sim.SimulatedMachines;
import dev.ovenbird.sim.Timeline;
import dev.ovenbird.stream.wire.InputEvents;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A made-up line with hours shrunk to seconds: its jobs, its machines and its mishaps. */
final class ExampleLine {

  /** A kind of job, and how many seconds it takes. */
  record Product(String code, int seconds, int level) {}

  /**
   * What a line is like.
   *
   * @param machines from the least capable to the most
   */
  record Design(String id, List<LineSpec.Machine> machines, List<Product> products) {}

  private static final int BACKLOG_JOBS = 12;
  private static final double RUSH_SHARE = 0.06;
  private static final double OVERRUN_SHARE = 0.1;
  private static final double FAILURE_SHARE = 0.08;

  private final Design design;
  private final Random random;
  private final SimulatedMachines machines;
  private long nextJobAt;
  private long lastSerial;
  private int jobs;
  private long nextBreakdownOrRepairAt;
  private int breakdowns;
  private @Nullable MachineController broken;

  ExampleLine(Design design, Random random, long now) {
    this.design = design;
    this.random = random;
    machines = new SimulatedMachines(design.machines(), this::resultOf);
    nextBreakdownOrRepairAt = now + seconds(20, 150);
  }

  String id() {
    return design.id();
  }

  LineDefinition definition() {
    Policy usual = Policy.DEFAULT;
    long window = Duration.ofSeconds(10).toMillis();
    long lookAhead = Duration.ofMinutes(10).toMillis();
    long lead = Duration.ofSeconds(10).toMillis();
    long startTimeout = Duration.ofSeconds(30).toMillis();
    long remember = Duration.ofHours(1).toMillis();
    var policy =
        new Policy(
            usual.epsilon(),
            window,
            lookAhead,
            usual.replanPeriod(),
            lead,
            startTimeout,
            usual.maxFailures(),
            remember);
    return InputEvents.definition(id(), PlantInputs.spec(design.machines(), policy));
  }

  /** An earlier run may have ended in the middle of a breakdown. */
  List<MachineReport> switchOn(long now) {
    return asEvents(machines.controllers().stream().map(each -> each.comeUp(now)).toList());
  }

  /** Passes an assignment or a revocation to its machine. */
  void receive(Assignment record) {
    machines
        .controller(record.getMachineId())
        .ifPresent(
            controller -> {
              if (record.getType() == AssignmentType.ASSIGNED) {
                controller.assign(Assignments.batch(record), record.getPart(), record.getParts());
              } else if (record.getType() == AssignmentType.REVOKED) {
                controller.revoke(record.getBatchId());
              }
            });
  }

  /** The jobs that have come in by now. The first call brings a backlog, to fill the page. */
  List<JobEvent> jobsUntil(long now) {
    List<JobEvent> events = new ArrayList<>();
    while (jobs < BACKLOG_JOBS || nextJobAt <= now) {
      events.add(newJob(now, jobs++ < BACKLOG_JOBS / 2 ? seconds(0, 15) : seconds(20, 150)));
      nextJobAt = now + seconds(6, 40) / design.machines().size();
    }
    return events;
  }

  List<MachineReport> reportsUntil(long now) {
    List<Input> reports = new ArrayList<>(machines.runUntil(now));
    if (now >= nextBreakdownOrRepairAt) {
      if (broken == null) {
        reports.addAll(breakDown(now));
      } else {
        reports.add(broken.comeUp(now));
        broken = null;
        nextBreakdownOrRepairAt = now + seconds(180, 420);
      }
    }
    return asEvents(reports);
  }

  private List<MachineReport> asEvents(List<Input> reports) {
    return reports.stream().map(report -> InputEvents.report(id(), report)).toList();
  }

  /** Every other time it is the best machine, with no word of its return: that blocks jobs. */
  private List<Input> breakDown(long now) {
    List<MachineController> all = machines.controllers();
    boolean blocking = breakdowns++ % 2 == 0;
    broken = all.get(blocking ? all.size() - 1 : random.nextInt(all.size()));
    nextBreakdownOrRepairAt = now + seconds(30, 60);
    return broken.breakDown(
        now, blocking ? OptionalLong.empty() : OptionalLong.of(nextBreakdownOrRepairAt));
  }

  /** A rush job comes unannounced and with little slack, so it is often late. */
  private JobEvent newJob(long now, long notice) {
    Product product = design.products().get(random.nextInt(design.products().size()));
    boolean rush = random.nextDouble() < RUSH_SHARE;
    long release = now + (rush ? 0 : notice);
    long processing = Duration.ofSeconds(product.seconds()).toMillis();
    long delivery = seconds(0, 10);
    long slack = rush ? seconds(5, 30) : seconds(70, 220);
    // Numbered by the clock, so that a restart reuses no id that the line remembers.
    lastSerial = Math.max(lastSerial + 1, now / 100);
    String jobId = "%s-%06d".formatted(rush ? "HOT" : product.code(), lastSerial % 1_000_000);
    Job job =
        new Job(jobId, release, processing, delivery, product.level())
            .dueAt(release + processing + delivery + slack);
    return InputEvents.job(
        id(), PlantInputs.submit(job, 0, Timeline.IDENTITY, Map.of("product", product.code())));
  }

  private MachineController.Result resultOf(AssignedBatch batch) {
    long overrun = random.nextDouble() < OVERRUN_SHARE ? seconds(5, 20) : 0;
    boolean fails = random.nextDouble() < FAILURE_SHARE;
    return new MachineController.Result(
        batch.end() + overrun, fails ? batch.jobIds().subList(0, 1) : List.of());
  }

  /** Some whole seconds in the range, in milliseconds. */
  private long seconds(int least, int most) {
    return Duration.ofSeconds(random.nextInt(least, most + 1)).toMillis();
  }
}
