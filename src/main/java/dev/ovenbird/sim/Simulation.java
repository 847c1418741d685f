package dev.ovenbird.sim;

import dev.ovenbird.line.Line;
import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.Definition;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.Table;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/**
 * A plant in which all goes to plan: each job is announced some time before its release, and
 * controllers start and end their batches on the dot. The line learns of nothing else.
 */
public final class Simulation {

  private record Event(long time, long sequence, Input input) {}

  private final Map<String, Job> jobs = new HashMap<>();
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::sequence));
  private final List<Batch> ran = new ArrayList<>();
  private final List<Job> load = new ArrayList<>();
  private final IntConsumer progress;
  private long sequence;
  private int assigned;

  private Simulation(IntConsumer progress) {
    this.progress = progress;
  }

  /**
   * Returns the batches as they ran, in the instance's own ticks.
   *
   * @param instance its machines must all be free from the origin
   * @param tick how long one of the instance's ticks is; at least a nanosecond
   * @param notice how long before its release each job is announced
   * @param policy the line's, in milliseconds as in the service
   * @param progress told how many jobs have been assigned, each time that rises
   */
  public static Plan run(
      Instance instance, Duration tick, Duration notice, Policy policy, IntConsumer progress) {
    if (instance.ready().stream().anyMatch(ready -> ready != 0)) {
      throw new IllegalArgumentException("a simulation starts with every machine free");
    }
    var simulation = new Simulation(progress);
    simulation.announce(instance.jobs(), ticks(notice, tick));
    List<LineSpec.Machine> machines =
        IntStream.rangeClosed(1, instance.machines())
            .mapToObj(number -> new LineSpec.Machine(Integer.toString(number), number))
            .toList();
    return simulation.play(new LineSpec(machines, true, inTicks(policy, tick)));
  }

  private void announce(List<Job> all, long notice) {
    // The line breaks ties by arrival, which must not be the order of the file's rows.
    for (Job job : all.stream().sorted(Comparator.comparing(Job::id)).toList()) {
      jobs.put(job.id(), job);
      schedule(
          job.release() - notice,
          new JobCommand.Submit(
              job.id(),
              0,
              OptionalLong.of(job.release()),
              job.processing(),
              job.delivery(),
              job.minMachine(),
              job.due(),
              Map.of()));
    }
  }

  private Plan play(LineSpec spec) {
    var line = new Line(LineState.in(Simulation::table), Line.DEFAULT_REPLAN_STEPS, this::hear);
    long now = events.isEmpty() ? 0 : events.element().time();
    line.apply(new Definition(Optional.of(spec), 0, now), now);
    while (assigned < jobs.size()) {
      if (!events.isEmpty() && events.element().time() <= Math.max(now, line.wakeAt())) {
        Event event = events.remove();
        now = Math.max(now, event.time());
        line.apply(event.input(), now);
      } else if (line.wakeAt() < LineStatus.NEVER) {
        now = Math.max(now, line.wakeAt());
        line.tick(now, -LineStatus.NEVER);
      } else {
        throw new IllegalStateException("the line fell idle with jobs waiting");
      }
    }
    return new Plan(ran);
  }

  private void hear(Decision decision) {
    if (!(decision instanceof Decision.Assigned assignment)) {
      return;
    }
    assignment.jobs().forEach(order -> load.add(Objects.requireNonNull(jobs.get(order.jobId()))));
    FirmBatch batch = assignment.batch();
    if (assignment.part() == batch.parts()) {
      ran.add(new Batch(Integer.parseInt(batch.machineId()), batch.start(), batch.end(), load));
      assigned += load.size();
      load.clear();
      report(BatchReport.Type.STARTED, batch, batch.start());
      report(BatchReport.Type.COMPLETED, batch, batch.end());
      progress.accept(assigned);
    }
  }

  private void report(BatchReport.Type type, FirmBatch batch, long time) {
    schedule(time, new BatchReport(type, batch.machineId(), batch.id(), time, List.of()));
  }

  private void schedule(long time, Input input) {
    events.add(new Event(time, sequence++, input));
  }

  private static <V> Table<V> table(Class<V> unused) {
    return new MapTable<>();
  }

  /** A line does not care what its unit of time is, so the file's times need no rounding. */
  private static Policy inTicks(Policy policy, Duration tick) {
    LongUnaryOperator convert = millis -> ticks(Duration.ofMillis(millis), tick);
    return new Policy(
        policy.epsilon(),
        Math.max(1, convert.applyAsLong(policy.window())),
        Math.max(1, convert.applyAsLong(policy.lookAhead())),
        convert.applyAsLong(policy.replanPeriod()),
        convert.applyAsLong(policy.lead()),
        Math.max(1, convert.applyAsLong(policy.startTimeout())),
        policy.maxFailures(),
        convert.applyAsLong(policy.remember()));
  }

  /** Capped, so that a few such spans added to a time stay within the solver's range. */
  private static long ticks(Duration span, Duration tick) {
    long most = Job.MAX_TIME / 8;
    return span.dividedBy(most).compareTo(tick) >= 0 ? most : span.dividedBy(tick);
  }
}
