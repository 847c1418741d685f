package dev.ovenbird.cli.options;

import dev.ovenbird.files.PlantFiles;
import dev.ovenbird.files.rows.MachineTable;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The machines that share a file's jobs, and their other tables. A mixin. */
public final class MachineOptions {

  @Option(
      names = {"-m", "--machines"},
      order = 0,
      paramLabel = "M|FILE",
      description =
          "How many machines there are, from 1, the least capable, to M. Or a file with a row for"
              + " each: id, capacity, level, families, family, ready.")
  private @Nullable String machines;

  @Option(
      names = "--setups",
      order = 400,
      paramLabel = "FILE",
      description = "Set-up times between families: from, to, time. Or a square table.")
  private @Nullable String setups;

  @Option(
      names = "--downtime",
      order = 401,
      paramLabel = "FILE",
      description = "When machines cannot run: machine, start, end.")
  private @Nullable String downtime;

  @Option(
      names = "--shifts",
      order = 402,
      paramLabel = "FILE",
      description = "The weekly hours in which machines may be loaded: machine, days, from, to.")
  private @Nullable String shifts;

  public boolean namesAFile() {
    return (machines != null && count().isEmpty())
        || setups != null
        || downtime != null
        || shifts != null;
  }

  /** The number of machines, unless a file or nothing is given. */
  public OptionalInt count() {
    if (machines == null || !machines.strip().matches("[-+]?\\d+")) {
      return OptionalInt.empty();
    }
    BigInteger count = new BigInteger(machines.strip());
    if (count.signum() < 1 || count.compareTo(BigInteger.valueOf(MachineTable.MAX_MACHINES)) > 0) {
      throw new BadInputException(
          "--machines is %d, but must be from 1 to %,d."
              .formatted(count, MachineTable.MAX_MACHINES));
    }
    return OptionalInt.of(count.intValue());
  }

  /** Adds what the flags name, in place of any such table that the plant has. */
  public void addTo(PlantFiles files) {
    if (count().isPresent()) {
      files.useMachines(count().getAsInt());
    } else if (machines != null) {
      Path file = FileNames.path(machines);
      if (!Files.exists(file)) {
        throw new BadInputException(
            "--machines %s is not a whole number, and there is no such file."
                .formatted(Printable.quoted(machines)));
      }
      files.useMachines(file);
    }
    if (setups != null) {
      files.useSetups(FileNames.path(setups));
    }
    if (downtime != null) {
      files.useDowntime(FileNames.path(downtime));
    }
    if (shifts != null) {
      files.useShifts(FileNames.path(shifts));
    }
  }
}
