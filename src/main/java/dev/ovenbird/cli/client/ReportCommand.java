package dev.ovenbird.cli.client;

import dev.ovenbird.cli.options.ConnectionOptions;
import dev.ovenbird.config.Cluster;
import dev.ovenbird.config.Settings;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.events.ReportType;
import dev.ovenbird.files.Timestamps;
import dev.ovenbird.stream.client.Publisher;
import dev.ovenbird.stream.wire.EventParser;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Durations;
import dev.ovenbird.text.Printable;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Send a machine's report by hand, as its controller would.",
    customSynopsis = {
      "ovenbird report started|completed|failed --line ID --machine ID --batch ID [OPTIONS]",
      "       ovenbird report down|up --line ID --machine ID [OPTIONS]"
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ReportCommand implements Runnable {

  /** {@link ReportType} without its stand-in for later symbols. */
  enum What {
    STARTED,
    COMPLETED,
    FAILED,
    DOWN,
    UP
  }

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "WHAT", description = "started, completed, failed, down or up.")
  private What what;

  @Option(names = "--line", required = true, paramLabel = "ID", description = "The line.")
  private String lineId;

  @Option(names = "--machine", required = true, paramLabel = "ID", description = "The machine.")
  private String machineId;

  @Option(
      names = "--batch",
      paramLabel = "ID",
      description = "The batchId that 'ovenbird watch assignments' shows.")
  private @Nullable String batchId;

  @Option(
      names = {"--failed-job", "--job"},
      paramLabel = "ID",
      description =
          "With failed: a job that failed, once each. The others are done. Default: all failed.")
  private List<String> failedJobIds = new ArrayList<>();

  @Option(
      names = "--time",
      paramLabel = "TIME",
      description = "When it happened: a timestamp, or epoch milliseconds. Default: now.")
  private @Nullable String time;

  @Option(
      names = "--expected-up",
      paramLabel = "TIME",
      description =
          "With down: when the machine should be back, as a time or a duration such as 2h.")
  private @Nullable String expectedUp;

  @Mixin private ConnectionOptions connection;

  @Override
  public void run() {
    MachineReport report = report();
    EventPrecheck.require(() -> "the report", () -> EventParser.report(report));
    Settings settings = connection.settings();
    Cluster.prepareFor(settings, settings.topics().reports());
    try (var publisher = new Publisher(settings)) {
      publisher.send(report);
    }
    spec.commandLine()
        .getOut()
        .printf(
            "Reported %s%s on machine %s.%n",
            what,
            batchId == null ? "" : " for batch " + Printable.quoted(batchId),
            Printable.quoted(machineId));
  }

  private MachineReport report() {
    boolean aboutMachine = what == What.DOWN || what == What.UP;
    if (aboutMachine != (batchId == null)) {
      throw new BadInputException(
          aboutMachine
              ? "down and up speak of the machine. Leave out --batch."
              : "--batch is missing. 'ovenbird watch assignments --from-beginning' shows the ids.");
    }
    if (expectedUp != null && what != What.DOWN) {
      throw new BadInputException("--expected-up goes only with down.");
    }
    if (!failedJobIds.isEmpty() && what != What.FAILED) {
      throw new BadInputException("--failed-job goes only with failed.");
    }
    Instant at = time == null || time.equalsIgnoreCase("now") ? Instant.now() : moment(time);
    Instant back = expectedUp == null ? null : momentOrSpan(expectedUp, at);
    return new MachineReport(
        ReportType.valueOf(what.name()), lineId, machineId, at, batchId, failedJobIds, back);
  }

  /** A plain number of up to nine digits is seconds, as in any duration; epoch times are longer. */
  private static Instant momentOrSpan(String text, Instant from) {
    if (text.matches("\\d{1,9}")) {
      return from.plusSeconds(Long.parseLong(text));
    }
    return Durations.read(text).map(from::plus).orElseGet(() -> moment(text));
  }

  private static Instant moment(String text) {
    return text.matches("\\d{1,18}")
        ? Instant.ofEpochMilli(Long.parseLong(text))
        : Timestamps.parse(text, ZoneId.systemDefault());
  }
}
