package dev.ovenbird.cli.client;

import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineDefinition;
import dev.ovenbird.files.rows.MachineTable;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.stream.wire.InputEvents;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code line} that say which machines it has, and their levels. */
final class MachineListOptions {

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

  /** Whether all the machines are given anew. */
  boolean listsMachines() {
    return count != null || !named.isEmpty();
  }

  boolean namesMachines() {
    return listsMachines() || !added.isEmpty();
  }

  boolean any() {
    return namesMachines() || !removed.isEmpty();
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
    return LineDefinition.newBuilder(line).setMachines(machines(line)).build();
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
          : Optional.of(named.stream().map(MachineListOptions::parse).toList());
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
}
