package dev.ovenbird.cli.client;

import dev.ovenbird.events.JobAction;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.files.JobFile;
import dev.ovenbird.model.Job;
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
            .map(job -> event(job, lineId, revision, attributes))
            .toList();
    return new JobSubmission(file, lineId, revision, attributes, origin, events);
  }

  /** Per job, the event that stands: the first at its highest revision. */
  static Map<String, JobEvent> standing(List<JobEvent> sent) {
    return sent.stream()
        .collect(
            Collectors.toMap(
                JobEvent::getJobId,
                event -> event,
                (first, later) -> later.getRevision() > first.getRevision() ? later : first));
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
                    .filter(before -> before.getRevision() >= revision && !before.equals(event))
                    .stream())
        .toList();
  }

  private Optional<Duration> shift(JobEvent event, @Nullable JobEvent before) {
    return Optional.ofNullable(before)
        .filter(sent -> sent.getRevision() == revision)
        .map(JobEvent::getRelease)
        .map(release -> Duration.between(event.getRelease(), release));
  }

  private static JobEvent event(
      Job job, String lineId, long revision, Map<String, String> attributes) {
    return new JobEvent(
        JobAction.SUBMIT,
        lineId,
        job.id(),
        revision,
        Instant.ofEpochMilli(job.release()),
        job.processing(),
        job.delivery(),
        job.minMachine(),
        job.due().isPresent() ? Instant.ofEpochMilli(job.due().getAsLong()) : null,
        attributes);
  }
}
