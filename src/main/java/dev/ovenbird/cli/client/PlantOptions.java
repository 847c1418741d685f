package dev.ovenbird.cli.client;

import dev.ovenbird.cli.options.FileNames;
import dev.ovenbird.cli.options.ReadingOptions;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.files.Plant;
import dev.ovenbird.files.PlantFiles;
import dev.ovenbird.files.time.TimeScale;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.model.Downtime;
import dev.ovenbird.model.Equipment;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.Setups;
import dev.ovenbird.solver.Goal;
import dev.ovenbird.stream.wire.InputEvents;
import dev.ovenbird.text.BadInputException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code line} that take whole tables from files. Each replaces the line's own. */
final class PlantOptions {

  @Option(
      names = "--plant",
      paramLabel = "FOLDER|FILE.xlsx",
      description =
          "Take the machines from a plant, and its set-ups, downtime and shifts if it has them.")
  private @Nullable String plant;

  @Option(names = "--setups", paramLabel = "FILE", description = "Take the set-ups from a file.")
  private @Nullable String setups;

  @Option(names = "--downtime", paramLabel = "FILE", description = "Take the downtime from a file.")
  private @Nullable String downtime;

  @Option(names = "--shifts", paramLabel = "FILE", description = "Take the shifts from a file.")
  private @Nullable String shifts;

  @Mixin private ReadingOptions reading = new ReadingOptions();

  boolean namesMachines() {
    return plant != null;
  }

  boolean any() {
    return Stream.of(plant, setups, downtime, shifts).anyMatch(Objects::nonNull);
  }

  Optional<ZoneId> zone() {
    return reading.zone();
  }

  /**
   * Replaces the tables that are given.
   *
   * @return whether they held local times, which the line's zone must then explain
   */
  boolean applyTo(LineDefinition line, ZoneId zone, Instant now, PrintWriter err) {
    if (!any()) {
      return false;
    }
    PlantFiles files = open(line, zone);
    Plant read = Plant.readMachines(files);
    ReadingOptions.printRemarks(read.file(), err);
    LineDefinition given = definition(read, zone, now, err);
    if (plant != null) {
      line.setMachines(given.getMachines());
    }
    if (files.hasSetups()) {
      line.setSetups(given.getSetups());
    }
    // Without a table of downtime, what is given can only be machines that are not ready yet.
    line.setDowntime(
        Stream.concat(
                files.hasDowntime() ? Stream.empty() : line.getDowntime().stream(),
                given.getDowntime().stream())
            .distinct()
            .toList());
    if (files.hasShifts()) {
      line.setShifts(given.getShifts());
    }
    return files.hasDowntime() || files.hasShifts();
  }

  private PlantFiles open(LineDefinition line, ZoneId zone) {
    PlantFiles files = reading.openForLine(plant, zone);
    if (plant == null) {
      if (line.getMachines().isEmpty()) {
        throw new BadInputException("The line has no machines. Give them first, or give --plant.");
      }
      files.useMachines(LineDefinitions.machineIds(line));
    } else if (!files.hasMachines()) {
      throw new BadInputException(
          "--plant %s has no table of machines. Name a folder with a machines.csv, or a workbook with such a sheet."
              .formatted(plant));
    }
    Optional.ofNullable(setups).map(FileNames::path).ifPresent(files::useSetups);
    Optional.ofNullable(downtime).map(FileNames::path).ifPresent(files::useDowntime);
    Optional.ofNullable(shifts).map(FileNames::path).ifPresent(files::useShifts);
    return files;
  }

  /** The plant's tables in epoch milliseconds. What is already over is left out. */
  private static LineDefinition definition(Plant plant, ZoneId zone, Instant now, PrintWriter err) {
    TimeScale scale = plant.file().scale();
    Equipment equipment = plant.instance().equipment();
    boolean hasTimes =
        equipment.machines().stream().anyMatch(it -> it.ready() > 0 || !it.downtime().isEmpty());
    if (!scale.isRealTime() && (hasTimes || !equipment.setups().none())) {
      err.println(
          "warning: the tables give no unit, so their numbers were read as seconds. --unit names another.");
    }
    if (scale.origin().isEmpty() && hasTimes) {
      err.printf("note: times count from now. Send the jobs with --origin %s.%n", now);
    }
    try {
      List<Machine> machines =
          equipment.machines().stream().map(it -> inEpochMillis(it, scale, zone, now)).toList();
      Map<Setups.Pair, Long> times = new HashMap<>();
      equipment.setups().times().forEach((pair, ticks) -> times.put(pair, scale.millis(ticks)));
      // Only its tables are used, so the other values do not matter.
      var spec =
          LineSpec.of(
              new Equipment(machines, new Setups(times)), true, Policy.DEFAULT, Goal.LATENESS);
      return InputEvents.definition("", spec);
    } catch (ArithmeticException | IllegalArgumentException outOfRange) {
      throw new BadInputException(
          plant.file().name() + " has a time that is too far off. Check --unit and --origin.",
          outOfRange);
    }
  }

  private static Machine inEpochMillis(Machine machine, TimeScale scale, ZoneId zone, Instant now) {
    long zero = scale.origin().orElse(now).toEpochMilli();
    long ready = zero + scale.millis(machine.ready());
    // The reader has its own "now", a moment after ours, from which it makes machines ready.
    boolean waits = machine.ready() > 0 && ready > Instant.now().toEpochMilli();
    List<Downtime> stops =
        machine.downtime().stream()
            .map(it -> new Downtime(zero + scale.millis(it.start()), zero + scale.millis(it.end())))
            .filter(it -> it.end() > now.toEpochMilli())
            .toList();
    Machine timed = machine.withReady(waits ? ready : 0).withDowntime(stops);
    return machine
        .shifts()
        .flatMap(weekly -> LineSpec.shiftsInEpochMillis(weekly.weekly(), zone))
        .map(timed::withShifts)
        .orElse(timed);
  }
}
