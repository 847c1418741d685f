package dev.ovenbird.cli.client;

import dev.ovenbird.cli.options.ConnectionOptions;
import dev.ovenbird.config.Cluster;
import dev.ovenbird.config.Settings;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineDefinition;
import dev.ovenbird.registry.GeneratedClasses;
import dev.ovenbird.stream.client.LineHistory;
import dev.ovenbird.stream.client.Publisher;
import dev.ovenbird.stream.wire.EventParser;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Durations;
import dev.ovenbird.text.Printable;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Define, change, show or retire a line of machines.",
      "On a line that exists, only what is given changes. With no option, it is shown."
    },
    customSynopsis = "ovenbird line ID [--machines M | --machine NAME:LEVEL...] [OPTIONS]",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class LineCommand implements Runnable {

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The line.")
  private String lineId;

  @Mixin private LineChanges changes;

  @Option(
      names = "--retire",
      description = "Retire the line. Its jobs wait until it is defined again.")
  private boolean retire;

  @Mixin private ConnectionOptions connection;

  @Override
  public void run() {
    GeneratedClasses.trust();
    LineDefinition blank = LineDefinition.newBuilder().setLineId(lineId).build();
    // Before any wait for the cluster.
    check(changes.appliedTo(blank));
    if (retire && changes.any()) {
      throw new BadInputException("--retire takes no other changes. Give one or the other.");
    }
    Settings settings = connection.settings();
    Cluster.prepareFor(settings, settings.topics().lines());
    Optional<LineDefinition> known = new LineHistory(settings, lineId).definition();
    if (known.isEmpty() && !changes.namesMachines()) {
      throw new BadInputException(
          "There is no %s. Check its id, or define it with --machines M.".formatted(name()));
    }
    PrintWriter out = spec.commandLine().getOut();
    if (retire) {
      try (var publisher = new Publisher(settings)) {
        publisher.retire(lineId);
      }
      out.println("Retired " + name() + ".");
      return;
    }
    changes.requireRemovedAmong(known.orElse(blank));
    LineDefinition line = changes.appliedTo(known.orElse(blank));
    if (changes.any()) {
      check(line);
      try (var publisher = new Publisher(settings)) {
        publisher.send(line);
      }
    }
    String verb =
        known.isEmpty() ? "Defined" : line.equals(known.get()) ? "No change to" : "Changed";
    out.println(changes.any() ? verb + " " + name() + ":" : "The " + name() + ":");
    print(line, out);
  }

  private void check(LineDefinition line) {
    EventPrecheck.require(this::name, () -> EventParser.spec(line));
  }

  private String name() {
    return "line " + Printable.quoted(lineId);
  }

  private static void print(LineDefinition line, PrintWriter out) {
    String machines =
        line.getMachines().stream().map(LineCommand::machine).collect(Collectors.joining(" "));
    row(out, "machines", machines.isEmpty() ? "none" : machines);
    row(out, "reports", line.getReports() ? "yes" : "no: batches end as planned");
    row(out, "epsilon", line.getEpsilon());
    row(out, "lead", span(line.getLeadMillis()));
    row(out, "window", span(line.getWindowMillis()));
    row(out, "look-ahead", span(line.getLookAheadMillis()));
    row(out, "replan-period", span(line.getReplanPeriodMillis()));
    row(out, "start-timeout", span(line.getStartTimeoutMillis()));
    row(out, "max-failures", line.getMaxFailures());
    row(out, "remember", span(line.getRememberMillis()));
  }

  private static String machine(MachineDefinition machine) {
    return Printable.of(machine.getId()) + ":" + machine.getLevel();
  }

  private static String span(long millis) {
    return Durations.format(Duration.ofMillis(millis));
  }

  private static void row(PrintWriter out, String name, Object value) {
    out.printf("  %-14s %s%n", name, value);
  }
}
