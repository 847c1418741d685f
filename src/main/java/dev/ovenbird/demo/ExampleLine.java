package dev.ovenbird.demo;

import dev.ovenbird.demo.ExampleDesign.Product;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.AssignmentType;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.model.Downtime;
import dev.ovenbird.model.Equipment;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.sim.AssignedBatch;
import dev.ovenbird.sim.MachineController;
import dev.ovenbird.sim.PlantInputs;
import dev.ovenbird.sim.SimulatedMachines;
import dev.ovenbird.sim.Timeline;
import dev.ovenbird.solver.Goal;
import dev.ovenbird.stream.wire.InputEvents;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A made-up line with hours shrunk to seconds: its jobs, its machines and its mishaps. */
final class ExampleLine {

  private static final int BACKLOG_JOBS = 12;
  private static final double RUSH_SHARE = 0.06;
  private static final double RUSH_LATE_COST = 3;
  private static final double OVERRUN_SHARE = 0.1;
  private static final double FAILURE_SHARE = 0.08;
  private static final Duration FIRST_MAINTENANCE = Duration.ofMinutes(3);
  private static final Duration BETWEEN_MAINTENANCES = Duration.ofMinutes(20);
  private static final Duration MAINTENANCE = Duration.ofSeconds(45);

  /** Enough for a day of watching. */
  private static final int MAINTENANCES = 72;

  private final ExampleDesign design;
  private final LineSpec spec;
  private final Random random;
  private final SimulatedMachines machines;
  private long nextJobAt;
  private long lastSerial;
  private int jobs;
  private long nextBreakdownOrRepairAt;
  private int breakdowns;
  private @Nullable MachineController broken;

  ExampleLine(ExampleDesign design, Random random, long now) {
    this.design = design;
    this.random = random;
    spec = LineSpec.of(withMaintenance(design.equipment(), now), true, policy(), Goal.LATENESS);
    machines = new SimulatedMachines(design.equipment().machines(), this::resultOf);
    nextBreakdownOrRepairAt = now + seconds(20, 150);
  }

  String id() {
    return design.id();
  }

  LineDefinition definition() {
    return InputEvents.definition(id(), spec);
  }

  /** A line with set-ups stands for real ovens, so its first machine is also serviced. */
  private static Equipment withMaintenance(Equipment equipment, long now) {
    if (equipment.setups().none()) {
      return equipment;
    }
    List<Downtime> stops =
        IntStream.range(0, MAINTENANCES)
            .mapToLong(
                i -> now + FIRST_MAINTENANCE.plus(BETWEEN_MAINTENANCES.multipliedBy(i)).toMillis())
            .mapToObj(start -> new Downtime(start, start + MAINTENANCE.toMillis()))
            .toList();
    List<Machine> machines = new ArrayList<>(equipment.machines());
    machines.set(0, machines.get(0).withDowntime(stops));
    return new Equipment(machines, equipment.setups());
  }

  private static Policy policy() {
    Policy usual = Policy.DEFAULT;
    long window = Duration.ofSeconds(10).toMillis();
    long lookAhead = Duration.ofMinutes(10).toMillis();
    long lead = Duration.ofSeconds(10).toMillis();
    long startTimeout = Duration.ofSeconds(30).toMillis();
    long remember = Duration.ofHours(1).toMillis();
    return new Policy(
        usual.epsilon(),
        window,
        lookAhead,
        usual.replanPeriod(),
        lead,
        startTimeout,
        usual.maxFailures(),
        remember);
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
      nextJobAt = now + seconds(design.secondsBetweenJobs(), 7 * design.secondsBetweenJobs()) / 4;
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

  /** Every other time it is the last machine, with no word of its return: that blocks jobs. */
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
            .withFamily(product.family())
            .withSize(random.nextInt((product.mostSize() + 1) / 2, product.mostSize() + 1))
            .withLateCost(rush && !spec.levelsOnly() ? RUSH_LATE_COST : 1)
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
