package dev.ovenbird.cli.client;

import dev.ovenbird.cli.options.ConnectionOptions;
import dev.ovenbird.cli.options.JobFileOptions;
import dev.ovenbird.config.Cluster;
import dev.ovenbird.config.ClusterException;
import dev.ovenbird.config.Settings;
import dev.ovenbird.events.JobAction;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineDefinition;
import dev.ovenbird.stream.client.LineHistory;
import dev.ovenbird.stream.client.Publisher;
import dev.ovenbird.stream.wire.EventParser;
import dev.ovenbird.text.Printable;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Publish a file's jobs to a line.",
      "Plain-number times count from --origin: by default now, or as before if the same jobs were"
          + " sent recently. Sending a file again is harmless; to change jobs, raise --revision."
    },
    customSynopsis = "ovenbird send FILE --line ID [OPTIONS]",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SendCommand implements Runnable {

  @Spec private CommandSpec spec;

  @Option(names = "--line", required = true, paramLabel = "ID", description = "The line.")
  private String lineId;

  @Option(
      names = "--revision",
      paramLabel = "N",
      description = "A job's highest revision wins. Default: 0.")
  private long revision;

  @Option(
      names = "--attribute",
      paramLabel = "NAME=VALUE",
      description = "Passed on to the controller with each of these jobs.")
  private Map<String, String> attributes = new LinkedHashMap<>();

  @Mixin private JobFileOptions file;
  @Mixin private ConnectionOptions connection;

  @Override
  public void run() {
    EventPrecheck.require(() -> "--line", () -> EventParser.lineId(lineId));
    Settings settings = connection.settings();
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    JobSubmission submission =
        JobSubmission.of(file.read(err()), lineId, revision, attributes, now);
    for (JobEvent event : submission.events()) {
      EventPrecheck.require(
          () -> submission.file().name() + ": job " + Printable.quoted(event.getJobId()),
          () -> EventParser.command(event));
    }
    Cluster.prepareFor(settings, settings.topics().jobs());
    JobSubmission sent = compared(submission, new LineHistory(settings, lineId));
    try (var publisher = new Publisher(settings)) {
      sent.events().forEach(publisher::send);
    }
    boolean countsFromOrigin = sent.file().scale().origin().isEmpty() && !sent.events().isEmpty();
    spec.commandLine()
        .getOut()
        .printf(
            "Sent %s to line %s at revision %d%s.%n",
            jobs(sent.events().size()),
            Printable.quoted(lineId),
            revision,
            countsFromOrigin ? ", with --origin " + sent.origin() : "");
  }

  /** Compares with what the topics hold. The service has the last word, so this only warns. */
  private JobSubmission compared(JobSubmission submission, LineHistory history) {
    try {
      warnOfWaiting(submission.events(), history.definition());
      Map<String, JobEvent> earlier = JobSubmission.standing(history.recentJobs());
      JobSubmission aligned = submission.alignedWith(earlier);
      warnOfEarlier(aligned, earlier);
      return aligned;
    } catch (ClusterException e) {
      if (!e.isDenial()) {
        throw e;
      }
      warn("this user may not read the topics. To send the file again, give the same --origin.");
      return submission;
    }
  }

  private void warnOfWaiting(List<JobEvent> events, Optional<LineDefinition> line) {
    if (line.isEmpty()) {
      warn(
          "line %s is not defined, so its jobs wait. Define it with 'ovenbird line'."
              .formatted(Printable.quoted(lineId)));
      return;
    }
    int top =
        line.get().getMachines().stream().mapToInt(MachineDefinition::getLevel).max().orElse(0);
    long blocked = events.stream().filter(event -> event.getLevel() > top).count();
    if (blocked > 0) {
      warn(
          "%s will wait until the line has a machine above level %d."
              .formatted(jobs(blocked), top));
    }
  }

  private void warnOfEarlier(JobSubmission submission, Map<String, JobEvent> earlier) {
    long repeated =
        submission.events().stream()
            .filter(event -> event.equals(earlier.get(event.getJobId())))
            .count();
    if (repeated > 0) {
      err()
          .printf(
              "The line already has %s of this file unchanged, which is harmless.%n",
              jobs(repeated));
    }
    Map<Boolean, List<JobEvent>> byCancelled =
        submission.overruledBy(earlier).stream()
            .collect(Collectors.partitioningBy(event -> event.getAction() == JobAction.CANCEL));
    warnOfStanding(
        byCancelled.getOrDefault(false, List.of()),
        "the line already has %s of this file with other content, such as %s, and will keep that."
            + " To change them, send again with --revision %d. New jobs need new ids.");
    warnOfStanding(
        byCancelled.getOrDefault(true, List.of()),
        "the line has a cancellation for %s of this file, such as %s, and will keep that."
            + " To bring them back, send again with --revision %d.");
  }

  /** The message takes a count, an example, and the revision that would overrule them all. */
  private void warnOfStanding(List<JobEvent> standing, String message) {
    if (!standing.isEmpty()) {
      long highest = standing.stream().mapToLong(JobEvent::getRevision).max().orElseThrow();
      String example = Printable.quoted(standing.get(0).getJobId());
      warn(message.formatted(jobs(standing.size()), example, highest + 1));
    }
  }

  private static String jobs(long count) {
    return count == 1 ? "1 job" : "%,d jobs".formatted(count);
  }

  private void warn(String message) {
    err().println("warning: " + message);
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
