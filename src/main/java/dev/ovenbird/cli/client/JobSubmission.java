package dev.ovenbird.cli.client;

import dev.ovenbird.events.JobEvent;
import dev.ovenbird.files.JobFile;
import dev.ovenbird.sim.PlantInputs;
import dev.ovenbird.sim.Timeline;
import dev.ovenbird.stream.wire.EventParser;
import dev.ovenbird.stream.wire.InputEvents;
import dev.ovenbird.stream.wire.InvalidEventException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A file's jobs as events for one line.
 *
 * @param origin where plain-number times count from, unless the file or a flag says
 */
record JobSubmission(
    JobFile file,
    String lineId,
    long revision,
    Map<String, String> attributes,
    Instant origin,
    List<JobEvent> events) {

  static JobSubmission of(
      JobFile file, String lineId, long revision, Map<String, String> attributes, Instant origin) {
    List<JobEvent> events =
        file.inEpochMillis(origin).stream()
            .map(
                job ->
                    InputEvents.job(
                        lineId, PlantInputs.submit(job, revision, Timeline.IDENTITY, attributes)))
            .toList();
    return new JobSubmission(file, lineId, revision, attributes, origin, events);
  }

  /** Per job, the event that the service keeps of all these. It keeps no invalid one. */
  static Map<String, JobEvent> keptByService(List<JobEvent> sent) {
    return sent.stream()
        .filter(JobSubmission::isValid)
        .collect(
            Collectors.toMap(
                JobEvent::getJobId,
                event -> event,
                (first, later) -> overrules(later, first) ? later : first));
  }

  private static boolean overrules(JobEvent event, JobEvent other) {
    return EventParser.command(event).overrules(EventParser.command(other));
  }

  private static boolean isValid(JobEvent event) {
    try {
      var unused = EventParser.command(event);
      return true;
    } catch (InvalidEventException e) {
      return false;
    }
  }

  /**
   * These jobs counted from the origin of an earlier sending, if that makes them the same ones.
   * Counted from a new "now", a resent file would contradict itself in every release.
   */
  JobSubmission alignedWith(Map<String, JobEvent> earlier) {
    if (file.scale().origin().isPresent()) {
      return this;
    }
    return events.stream()
        .flatMap(event -> shift(event, earlier.get(event.getJobId())).stream())
        .findFirst()
        .map(shift -> of(file, lineId, revision, attributes, origin.plus(shift)))
        .filter(aligned -> aligned.overruledBy(earlier).size() < overruledBy(earlier).size())
        .orElse(this);
  }

  /** The earlier events that the service will keep in place of ours, though they differ. */
  List<JobEvent> overruledBy(Map<String, JobEvent> earlier) {
    return events.stream()
        .flatMap(
            event ->
                Optional.ofNullable(earlier.get(event.getJobId()))
                    .filter(before -> !overrules(event, before) && !before.equals(event))
                    .stream())
        .toList();
  }

  private Optional<Duration> shift(JobEvent event, @Nullable JobEvent before) {
    return Optional.ofNullable(before)
        .filter(sent -> sent.getRevision() == revision)
        .map(JobEvent::getRelease)
        .map(release -> Duration.between(event.getRelease(), release));
  }
}
