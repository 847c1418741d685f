package dev.ovenbird.demo;

import dev.ovenbird.events.JobEvent;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.stream.wire.EventParser;
import dev.ovenbird.stream.wire.InvalidEventException;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;

/** The factory's side of a replay: which jobs it has yet to announce, and which have yet to run. */
final class OrderBook {

  private final String lineId;
  private final Timeline timeline;
  private final long notice;
  private final Queue<Job> unannounced = new ArrayDeque<>();
  private final Map<String, Job> unassigned = new HashMap<>();
  private final List<Queue<Job>> byLevel;

  /**
   * Takes a notice in milliseconds.
   *
   * @throws BadInputException if the service would reject a job
   */
  OrderBook(String lineId, Instance instance, Timeline timeline, long notice) {
    this.lineId = lineId;
    this.timeline = timeline;
    this.notice = notice;
    byLevel = Stream.<Queue<Job>>generate(ArrayDeque::new).limit(instance.machines()).toList();
    Comparator<Job> order = Comparator.comparingLong(Job::release).thenComparing(Job::id);
    for (Job job : instance.jobs().stream().sorted(order).toList()) {
      requireAcceptable(job);
      unannounced.add(job);
      unassigned.put(job.id(), job);
      byLevel.get(job.minMachine() - 1).add(job);
    }
  }

  /** The events of the jobs that become known by the given time. Each is returned once. */
  List<JobEvent> announceUntil(long time) {
    List<JobEvent> events = new ArrayList<>();
    while (nextAnnouncement() <= time) {
      events.add(event(unannounced.remove()));
    }
    return events;
  }

  long nextAnnouncement() {
    Job next = unannounced.peek();
    return next == null ? LineStatus.NEVER : timeline.time(next.release()) - notice;
  }

  /** Ticks off a job, which must not have been assigned before. */
  Job assign(String jobId) {
    Job job = unassigned.remove(jobId);
    if (job == null) {
      throw new IllegalStateException("job " + Printable.quoted(jobId) + " was assigned twice");
    }
    return job;
  }

  int unassigned() {
    return unassigned.size();
  }

  /** The earliest release of the unassigned jobs that need exactly this level. */
  long firstRelease(int level) {
    Queue<Job> queue = byLevel.get(level - 1);
    while (!queue.isEmpty() && !unassigned.containsKey(queue.element().id())) {
      queue.remove();
    }
    return queue.isEmpty() ? LineStatus.NEVER : timeline.time(queue.element().release());
  }

  private void requireAcceptable(Job job) {
    try {
      EventParser.order(event(job));
    } catch (InvalidEventException | ArithmeticException refused) {
      throw new BadInputException(
          "Job %s is beyond what the live service takes (%s)\nCheck --unit, or use simulate."
              .formatted(Printable.quoted(job.id()), refused.getMessage()),
          refused);
    }
  }

  private JobEvent event(Job job) {
    JobEvent.Builder event =
        JobEvent.newBuilder()
            .setLineId(lineId)
            .setJobId(job.id())
            .setRelease(Instant.ofEpochMilli(timeline.time(job.release())))
            .setProcessingMillis(timeline.millis(job.processing()))
            .setDeliveryMillis(timeline.millis(job.delivery()))
            .setLevel(job.minMachine());
    job.due().ifPresent(due -> event.setDue(Instant.ofEpochMilli(timeline.time(due))));
    return event.build();
  }
}
