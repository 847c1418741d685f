package dev.ovenbird.cli.options;

import dev.ovenbird.files.Plant;
import dev.ovenbird.files.PlantFiles;
import dev.ovenbird.text.BadInputException;
import java.io.PrintWriter;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * A job file or a plant, and the flags that say how to read it. A mixin for every command that
 * takes one.
 */
public final class JobFileOptions {

  // Optional here because demo has a file of its own; reading insists on it.
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "FILE",
      description =
          "Jobs in a CSV file or an .xlsx workbook, a plant's folder or workbook, or - for"
              + " standard input. Of the jobs' columns only processing is required.")
  private @Nullable String file;

  @Mixin private ReadingOptions reading = new ReadingOptions();

  /** What the user named, if anything. */
  public Optional<String> name() {
    return Optional.ofNullable(file);
  }

  /**
   * Reads every table and column, and prints the notes and warnings that come of it.
   *
   * @param from what {@code --from} says, if the command has that flag
   * @param keepRows whether the jobs' own columns will be written out again
   */
  public Plant readPlant(
      MachineOptions machines, @Nullable String from, boolean keepRows, PrintWriter err) {
    Plant plant = Plant.read(open(machines, from, keepRows));
    ReadingOptions.printRemarks(plant.file(), err);
    return plant;
  }

  /** Opens the files, for a command that reads them itself. */
  public PlantFiles open() {
    return reading.open(requiredName(), null, false);
  }

  private PlantFiles open(MachineOptions machines, @Nullable String from, boolean keepRows) {
    PlantFiles files = reading.open(requiredName(), from, keepRows);
    machines.addTo(files);
    if (!files.hasMachines()) {
      throw new BadInputException(
          "--machines is missing. Say how many there are, as in --machines 3, or name their file.");
    }
    return files;
  }

  private String requiredName() {
    return name()
        .orElseThrow(
            () ->
                new BadInputException(
                    "FILE is missing. Name a job file or a plant, or - for standard input."));
  }
}
