package dev.ovenbird.cli.planning;

import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.text.BadInputException;
import picocli.CommandLine.Option;

/** The guarantee asked of each plan. A mixin for solve, simulate and demo. */
final class EpsilonOption {

  @Option(
      names = "--epsilon",
      order = 1,
      paramLabel = "E",
      description =
          "How near to the best a plan must be proved, as a share of the time that the work spans."
              + " 0 is exact. Default: ${bundle:default.epsilon}.")
  private double epsilon = SolveOptions.defaults().epsilon();

  double get() {
    if (!(epsilon >= 0 && epsilon <= SolveOptions.MAX_EPSILON)) {
      throw new BadInputException(
          "--epsilon is " + epsilon + ", but must be from 0 to 1. One percent is 0.01.");
    }
    return epsilon;
  }
}
