package dev.ovenbird.demo;

import dev.ovenbird.config.Settings;
import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.AssignmentType;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.sim.InstancePlant;
import dev.ovenbird.sim.MachineController;
import dev.ovenbird.sim.PlantInputs;
import dev.ovenbird.sim.Timeline;
import dev.ovenbird.stream.wire.EventParser;
import dev.ovenbird.stream.wire.InputEvents;
import dev.ovenbird.stream.wire.InvalidEventException;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Runs an instance through a real broker and service, as fast as they can go. The service's clock
 * is held while anything is under way, and then jumps to the next moment at which a batch could
 * start. The time that messages take thus costs no plant time, and months pass in minutes.
 */
public final class Replay {

  private static final String LINE = "demo";

  /** While the clock is held, this has the line gather a step's jobs before it plans for any. */
  private static final long REPLAN_PERIOD = Timeline.SHORTEST_CALENDAR_STEP / 2;

  private static final long START_TIMEOUT = Duration.ofDays(365).toMillis();
  private static final Duration MAX_NOTICE = Duration.ofDays(3_650);

  private final Timeline timeline;
  private final InstancePlant plant;
  private final LineSpec spec;

  /** For each level, the jobs that need exactly it, by release. Assigned ones leave lazily. */
  private final List<Queue<Job>> byLevel;

  /**
   * Prepares a replay, which can then run once.
   *
   * @param tick how long one of the instance's ticks is
   * @param notice how long before its release each job is announced
   * @throws BadInputException if the service would reject a job
   */
  public Replay(Instance instance, Duration tick, Duration notice, double epsilon) {
    long noticeMillis = (notice.compareTo(MAX_NOTICE) < 0 ? notice : MAX_NOTICE).toMillis();
    List<Job> jobs =
        instance.jobs().stream()
            .sorted(Comparator.comparingLong(Job::release).thenComparing(Job::id))
            .toList();
    timeline = Timeline.onCalendar(tick, jobs.isEmpty() ? 0 : jobs.get(0).release());
    byLevel = Stream.<Queue<Job>>generate(ArrayDeque::new).limit(instance.machines()).toList();
    for (Job job : jobs) {
      requireAcceptable(job, timeline);
      byLevel.get(job.minMachine() - 1).add(job);
    }
    plant = new InstancePlant(instance, timeline, noticeMillis);
    Policy usual = Policy.DEFAULT;
    long lead = 0;
    spec =
        plant.spec(
            new Policy(
                epsilon,
                usual.window(),
                Math.max(usual.lookAhead(), noticeMillis),
                REPLAN_PERIOD,
                lead,
                START_TIMEOUT,
                usual.maxFailures(),
                usual.remember()));
  }

  /**
   * Starts a service on the cluster, and returns the batches as the assignments topic has them, in
   * the instance's own ticks.
   *
   * @param progress told of each batch as it starts
   * @throws java.util.concurrent.CancellationException soon after it is cancelled
   */
  public Plan run(Settings cluster, Consumer<Batch> progress, BooleanSupplier cancelled) {
    try (var service =
        new SteppedService(cluster, LINE, timeline.start() - REPLAN_PERIOD, cancelled)) {
      service.define(spec);
      service.awaitApplied();
      long stop = timeline.start();
      while (stop < LineStatus.NEVER) {
        long wakeAt = advance(service, stop);
        service.readAssignments().forEach(record -> receive(record, progress));
        stop = nextStop(stop, wakeAt);
      }
    }
    return plant.plan();
  }

  /** Brings the plant and the service to the stop, and returns when the line next wants to act. */
  private long advance(SteppedService service, long stop) {
    sendReports(service);
    if (batchEnds().anyMatch(end -> end < stop)) {
      // No batch can start before the stop, so the service may learn late of those that ended.
      if (stop - service.now() >= START_TIMEOUT) {
        service.awaitApplied();
      }
      service.moveClockTo(stop - REPLAN_PERIOD);
      sendReports(service);
    }
    plant.announceUntil(stop).forEach(service::submit);
    service.awaitApplied();
    service.moveClockTo(stop);
    sendReports(service);
    return service.awaitRest();
  }

  private void sendReports(SteppedService service) {
    plant.machines().runUntil(service.now()).forEach(service::report);
  }

  private void receive(Assignment record, Consumer<Batch> progress) {
    if (record.getType() == AssignmentType.REVOKED) {
      throw new IllegalStateException("a batch was revoked, since " + record.getReason());
    }
    plant
        .assign(Assignments.batch(record), record.getPart(), record.getParts())
        .ifPresent(progress);
  }

  /** The first step at which something has happened and a batch could start. */
  private long nextStop(long now, long wakeAt) {
    if (plant.unassignedJobs() == 0) {
      return batchEnds().max().orElse(LineStatus.NEVER);
    }
    // A start that is yet to be reported will have the line replan.
    long wake = controllers().stream().anyMatch(MachineController::aboutToStart) ? now + 1 : wakeAt;
    long event = batchEnds().reduce(Math.min(wake, plant.nextAnnouncement()), Math::min);
    if (event >= LineStatus.NEVER) {
      throw new IllegalStateException("the line fell idle with jobs waiting");
    }
    return Math.max(timeline.onStep(event), earliestPossibleStart(now));
  }

  /** When a job is first released with a machine free that is of its level or above. */
  private long earliestPossibleStart(long now) {
    long start = LineStatus.NEVER;
    long free = LineStatus.NEVER;
    for (int level = controllers().size(); level >= 1; level--) {
      free = Math.min(free, controllers().get(level - 1).busyUntil().orElse(now));
      start = Math.min(start, Math.max(free, firstUnassignedRelease(level)));
    }
    return start;
  }

  private long firstUnassignedRelease(int level) {
    Queue<Job> queue = byLevel.get(level - 1);
    while (!queue.isEmpty() && plant.isAssigned(queue.element())) {
      queue.remove();
    }
    return queue.isEmpty() ? LineStatus.NEVER : timeline.time(queue.element().release());
  }

  private LongStream batchEnds() {
    return controllers().stream().flatMapToLong(controller -> controller.busyUntil().stream());
  }

  private List<MachineController> controllers() {
    return plant.machines().controllers();
  }

  private static void requireAcceptable(Job job, Timeline timeline) {
    try {
      EventParser.command(InputEvents.job(LINE, PlantInputs.submit(job, 0, timeline, Map.of())));
    } catch (InvalidEventException | ArithmeticException refused) {
      throw new BadInputException(
          "Job %s is beyond what the live service takes (%s)\nCheck --unit, or use simulate."
              .formatted(Printable.quoted(job.id()), refused.getMessage()),
          refused);
    }
  }
}
