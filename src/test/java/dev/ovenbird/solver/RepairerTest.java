package dev.ovenbird.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.model.Instance;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

/** Small solves never reach the local search, so it is run here on its own. */
class RepairerTest {

  @Test
  void offersOnlyFeasibleSchedulesAndUsuallyFindsTheOptimum() {
    int optimal = 0;
    for (int seed = 0; seed < 200; seed++) {
      Instance instance = RandomInstances.of(seed, 20, 4);
      Problem problem = Problem.of(instance);
      SolveOptions exact = SolveOptions.defaults().withEpsilon(0);
      Solution best = Solver.solve(instance, exact);
      Progress progress =
          new Progress(
              new Budget(exact),
              Tolerance.of(0, instance.dated(), problem),
              ShopFloorRule.schedule(problem),
              OptionalLong.empty());
      progress.prove(best.lowerBound(), problem);

      new Repairer(new JobIndex(problem), progress).work(1_000_000);

      Schedule found = Schedule.expand(problem, progress.timetable());
      assertThat(Verifier.violations(instance, found.toPlan())).as("seed %d", seed).isEmpty();
      assertThat(found.objective()).isBetween(best.objective(), progress.toBeat());
      optimal += found.objective() == best.objective() ? 1 : 0;
    }
    assertThat(optimal).isGreaterThan(180);
  }
}
