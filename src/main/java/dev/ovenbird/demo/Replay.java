package dev.ovenbird.demo;

import dev.ovenbird.config.Settings;
import dev.ovenbird.demo.Controller.Fate;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.AssignmentType;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineDefinition;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.registry.GeneratedClasses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Runs an instance through a real broker and service, as fast as they can go. The service's clock
 * is held while anything is under way, and then jumps to the next moment at which a batch could
 * start. The pipeline's delay thus takes no plant time, and months pass in minutes.
 */
public final class Replay {

  private static final String LINE = "demo";

  /** While the clock is held, this has the line gather a step's jobs before it plans for any. */
  private static final long REPLAN_PERIOD = Timeline.SHORTEST_STEP / 2;

  private static final long START_TIMEOUT = Duration.ofDays(365).toMillis();
  private static final Duration LONGEST_NOTICE = Duration.ofDays(3_650);

  static {
    // The events' builders need this, and here they run before any serde is made.
    GeneratedClasses.trust();
  }

  private final Timeline timeline;
  private final OrderBook orders;
  private final LineDefinition line;
  private final List<Controller> controllers = new ArrayList<>();
  private final List<Batch> ran = new ArrayList<>();

  /**
   * Prepares a replay, which can then run once.
   *
   * @param tick how long one of the instance's ticks is
   * @param notice how long before its release each job is announced
   * @throws dev.ovenbird.text.BadInputException if the service would reject a job
   */
  public Replay(Instance instance, Duration tick, Duration notice, double epsilon) {
    long ahead = (notice.compareTo(LONGEST_NOTICE) < 0 ? notice : LONGEST_NOTICE).toMillis();
    timeline = new Timeline(tick, instance.jobs().stream().mapToLong(Job::release).min().orElse(0));
    orders = new OrderBook(LINE, instance, timeline, ahead);
    List<MachineDefinition> machines =
        IntStream.rangeClosed(1, instance.machines())
            .mapToObj(number -> new MachineDefinition(Integer.toString(number), number))
            .toList();
    for (MachineDefinition machine : machines) {
      controllers.add(
          new Controller(
              LINE, machine.getId(), load -> new Fate(timeline.onStep(load.end()), List.of())));
    }
    line =
        LineDefinition.newBuilder()
            .setLineId(LINE)
            .setMachines(machines)
            .setEpsilon(epsilon)
            .setLookAheadMillis(Math.max(Policy.DEFAULT.lookAhead(), ahead))
            .setReplanPeriodMillis(REPLAN_PERIOD)
            .setLeadMillis(0)
            .setStartTimeoutMillis(START_TIMEOUT)
            .build();
  }

  /**
   * Starts a service on the cluster, and returns the batches as the assignments topic has them, in
   * the instance's own ticks.
   *
   * @param progress told of each batch as it starts
   * @throws java.util.concurrent.CancellationException soon after it is cancelled
   */
  public Plan run(Settings cluster, Consumer<Batch> progress, BooleanSupplier cancelled) {
    try (Pipeline pipeline =
        new Pipeline(cluster, LINE, timeline.start() - REPLAN_PERIOD, cancelled)) {
      pipeline.send(line);
      pipeline.awaitApplied();
      long stop = timeline.start();
      while (stop < LineStatus.NEVER) {
        long wakeAt = advance(pipeline, stop);
        pipeline.readAssignments().forEach(record -> hand(record, progress));
        stop = nextStop(stop, wakeAt);
      }
    }
    return new Plan(ran);
  }

  /** Brings the plant and the service to the stop, and returns when the line next wants to act. */
  private long advance(Pipeline pipeline, long stop) {
    report(pipeline);
    if (ends().anyMatch(end -> end < stop)) {
      // No batch can start before the stop, so the service may learn late of those that ended.
      if (stop - pipeline.now() >= START_TIMEOUT) {
        pipeline.awaitApplied();
      }
      pipeline.moveClockTo(stop - REPLAN_PERIOD);
      report(pipeline);
    }
    orders.announceUntil(stop).forEach(pipeline::send);
    pipeline.awaitApplied();
    pipeline.moveClockTo(stop);
    report(pipeline);
    return pipeline.awaitRest();
  }

  private void report(Pipeline pipeline) {
    controllers.forEach(controller -> controller.runUntil(pipeline.now()).forEach(pipeline::send));
  }

  private void hand(Assignment record, Consumer<Batch> progress) {
    if (record.getType() == AssignmentType.REVOKED) {
      throw new IllegalStateException("a batch was revoked, since " + record.getReason());
    }
    int machine = Integer.parseInt(record.getMachineId());
    controllers
        .get(machine - 1)
        .take(record)
        .ifPresent(
            load -> {
              List<Job> jobs = load.jobIds().stream().map(orders::assign).toList();
              long start = timeline.ticks(load.start());
              Batch batch = new Batch(machine, start, timeline.ticks(load.end()), jobs);
              ran.add(batch);
              progress.accept(batch);
            });
  }

  /** The first step at which something has happened and a batch could start. */
  private long nextStop(long now, long wakeAt) {
    if (orders.unassigned() == 0) {
      return ends().max().orElse(LineStatus.NEVER);
    }
    // A start that is yet to be reported will have the line replan.
    long wake = controllers.stream().anyMatch(Controller::aboutToStart) ? now + 1 : wakeAt;
    long event = ends().reduce(Math.min(wake, orders.nextAnnouncement()), Math::min);
    if (event >= LineStatus.NEVER) {
      throw new IllegalStateException("the line fell idle with jobs waiting");
    }
    return Math.max(timeline.onStep(event), firstChance(now));
  }

  /** When a job is first released with a machine free that may run it. */
  private long firstChance(long now) {
    long chance = LineStatus.NEVER;
    long free = LineStatus.NEVER;
    for (int level = controllers.size(); level >= 1; level--) {
      free = Math.min(free, controllers.get(level - 1).busyUntil().orElse(now));
      chance = Math.min(chance, Math.max(free, orders.firstRelease(level)));
    }
    return chance;
  }

  private LongStream ends() {
    return controllers.stream().flatMapToLong(controller -> controller.busyUntil().stream());
  }
}
