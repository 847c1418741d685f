package dev.ovenbird.cli.planning;

import dev.ovenbird.files.JobFile;
import dev.ovenbird.text.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The machines that share a file's jobs. A mixin for solve, simulate and demo. */
final class MachinesOption {

  @Option(
      names = {"-m", "--machines"},
      order = 0,
      paramLabel = "M",
      description = "How many machines there are. 1 is the least capable, M the most.")
  private @Nullable Integer machines;

  boolean isGiven() {
    return machines != null;
  }

  int get() {
    return atMost(JobFile.MAX_MACHINES);
  }

  int atMost(int limit) {
    if (machines == null) {
      throw new BadInputException("--machines is missing. Say how many there are: --machines 3.");
    }
    if (machines < 1 || machines > limit) {
      throw new BadInputException(
          "--machines is %d, but must be from 1 to %,d.".formatted(machines, limit));
    }
    return machines;
  }
}
