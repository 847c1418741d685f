package dev.ovenbird.cli.client;

import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineDefinition;
import dev.ovenbird.files.rows.MachineTable;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.stream.wire.InputEvents;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options of {@code line} that change its machines and the way it is run. The schema holds the
 * defaults.
 */
final class LineChanges {

  @Option(
      names = {"-m", "--machines"},
      paramLabel = "M",
      description = "The line has machines 1 to M, with levels 1 to M.")
  private @Nullable Integer count;

  @Option(
      names = "--machine",
      paramLabel = "NAME[:LEVEL]",
      description = "Name every machine instead, once each: --machine OVEN-3:2. Default level: 1.")
  private List<String> named = new ArrayList<>();

  @Option(
      names = "--add-machine",
      paramLabel = "NAME[:LEVEL]",
      description = "Add a machine, or change its level, and keep the others.")
  private List<String> added = new ArrayList<>();

  @Option(names = "--remove-machine", paramLabel = "NAME", description = "Remove a machine.")
  private List<String> removed = new ArrayList<>();

  @Option(
      names = "--reports",
      negatable = true,
      description = "Whether controllers report. If not, batches end as planned. Default: they do.")
  private @Nullable Boolean reports;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description =
          "How near to the best a plan must be proved, as a share of the time that the work spans."
              + " Default: 0.01.")
  private @Nullable Double epsilon;

  @Option(
      names = "--lead",
      paramLabel = "TIME",
      description = "How long before its set-up begins a batch turns firm. Default: 1m.")
  private @Nullable Duration lead;

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description = "The width of the release windows that hold waiting jobs. Default: 5m.")
  private @Nullable Duration window;

  @Option(
      names = "--look-ahead",
      paramLabel = "TIME",
      description = "How far ahead jobs are planned. Default: 24h.")
  private @Nullable Duration lookAhead;

  @Option(
      names = "--replan-period",
      paramLabel = "TIME",
      description =
          "The longest that changes are gathered before the plan follows them. Default: 1s.")
  private @Nullable Duration replanPeriod;

  @Option(
      names = "--start-timeout",
      paramLabel = "TIME",
      description = "Revoke a batch that is not started this long after its start. Default: 15m.")
  private @Nullable Duration startTimeout;

  @Option(
      names = "--max-failures",
      paramLabel = "N",
      description = "Give a job up after this many failures. Default: 3.")
  private @Nullable Integer maxFailures;

  @Option(
      names = "--remember",
      paramLabel = "TIME",
      description = "How long finished jobs are remembered against resends. Default: 7d.")
  private @Nullable Duration remember;

  /** Whether all the machines are given anew. */
  boolean listsMachines() {
    return count != null || !named.isEmpty();
  }

  boolean namesMachines() {
    return listsMachines() || !added.isEmpty();
  }

  boolean any() {
    return namesMachines()
        || !removed.isEmpty()
        || Stream.of(
                reports,
                epsilon,
                lead,
                window,
                lookAhead,
                replanPeriod,
                startTimeout,
                maxFailures,
                remember)
            .anyMatch(Objects::nonNull);
  }

  void requireRemovedAmong(LineDefinition line) {
    for (String id : removed) {
      if (line.getMachines().stream().noneMatch(machine -> machine.getId().equals(id))) {
        throw new BadInputException(
            "The line has no machine %s. Check --remove-machine.".formatted(Printable.quoted(id)));
      }
    }
  }

  LineDefinition appliedTo(LineDefinition line) {
    LineDefinition.Builder changed = LineDefinition.newBuilder(line).setMachines(machines(line));
    Optional.ofNullable(reports).ifPresent(changed::setReports);
    Optional.ofNullable(epsilon).ifPresent(changed::setEpsilon);
    Optional.ofNullable(maxFailures).ifPresent(changed::setMaxFailures);
    set(lead, changed::setLeadMillis);
    set(window, changed::setWindowMillis);
    set(lookAhead, changed::setLookAheadMillis);
    set(replanPeriod, changed::setReplanPeriodMillis);
    set(startTimeout, changed::setStartTimeoutMillis);
    set(remember, changed::setRememberMillis);
    return changed.build();
  }

  private List<MachineDefinition> machines(LineDefinition line) {
    List<MachineDefinition> machines = new ArrayList<>();
    listed()
        .orElse(line.getMachines())
        .forEach(machine -> machines.add(keepingRest(machine, line)));
    machines.removeIf(machine -> removed.contains(machine.getId()));
    for (String text : added) {
      MachineDefinition machine = keepingRest(parse(text), line);
      machines.removeIf(other -> other.getId().equals(machine.getId()));
      machines.add(machine);
    }
    return machines;
  }

  /** These flags give only a name and a level, so a machine keeps whatever else it has. */
  private static MachineDefinition keepingRest(MachineDefinition machine, LineDefinition line) {
    return line.getMachines().stream()
        .filter(known -> known.getId().equals(machine.getId()))
        .findFirst()
        .map(known -> MachineDefinition.newBuilder(known).setLevel(machine.getLevel()).build())
        .orElse(machine);
  }

  private Optional<List<MachineDefinition>> listed() {
    if (count == null) {
      return named.isEmpty()
          ? Optional.empty()
          : Optional.of(named.stream().map(LineChanges::parse).toList());
    }
    if (!named.isEmpty()) {
      throw new BadInputException("Give --machines or --machine, not both.");
    }
    if (count < 0 || count > MachineTable.MAX_MACHINES) {
      throw new BadInputException(
          "--machines is %d, but must be from 0 to %,d."
              .formatted(count, MachineTable.MAX_MACHINES));
    }
    return Optional.of(
        LineSpec.numberedMachines(count).stream().map(InputEvents::machine).toList());
  }

  private static MachineDefinition parse(String text) {
    int colon = text.lastIndexOf(':');
    if (colon < 0) {
      return new MachineDefinition(text, 1);
    }
    try {
      return new MachineDefinition(
          text.substring(0, colon), Integer.valueOf(text.substring(colon + 1)));
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "Machine %s has no level after its last colon. Write it like OVEN-3:2."
              .formatted(Printable.quoted(text)),
          e);
    }
  }

  private static void set(@Nullable Duration span, LongConsumer setter) {
    if (span != null) {
      // Saturates, so that the service's check names the limit.
      setter.accept(TimeUnit.MILLISECONDS.convert(span));
    }
  }
}
