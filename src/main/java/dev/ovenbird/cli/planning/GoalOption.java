package dev.ovenbird.cli.planning;

import dev.ovenbird.solver.Goal;
import dev.ovenbird.solver.SolveOptions;
import picocli.CommandLine.Option;

/** What plans lower first. A mixin for solve, simulate and demo. */
final class GoalOption {

  @Option(
      names = "--goal",
      order = 2,
      paramLabel = "lateness|tardiness",
      description =
          "What to lower first: the worst job's lateness, or the sum over all late jobs."
              + " Default: lateness.")
  private Goal goal = SolveOptions.defaults().goal();

  Goal get() {
    return goal;
  }
}
