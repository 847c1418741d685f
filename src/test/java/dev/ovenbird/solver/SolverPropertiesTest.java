package dev.ovenbird.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolverPropertiesTest {

  private static final SolveOptions LIMITED = SolveOptions.defaults().withStepLimit(100_000);

  @ParameterizedTest
  @EnumSource
  void exactSolvesMatchBruteForceAndTheWitnessAloneForcesTheBound(Engine engine) {
    for (int seed = 0; seed < 1500; seed++) {
      Instance instance = RandomInstances.of(seed, 6, 3);
      Solution solution =
          Solver.solve(instance, SolveOptions.defaults().withEngine(engine).withEpsilon(0));
      long optimum = BruteForce.optimum(instance);

      assertThat(solution.objective()).as("seed %d", seed).isEqualTo(optimum);
      assertThat(solution.lowerBound()).as("seed %d", seed).isEqualTo(optimum);
      assertThat(BruteForce.optimum(instance, solution.witness()))
          .as("seed %d", seed)
          .isEqualTo(optimum);
    }
  }

  @Test
  void rowOrderDoesNotMatter() {
    for (int seed = 0; seed < 200; seed++) {
      Instance instance = RandomInstances.of(seed, 60, 5);
      List<Job> shuffled = new ArrayList<>(instance.jobs());
      Collections.shuffle(shuffled, new Random(seed));

      assertThat(Solver.solve(new Instance(shuffled, instance.ready()), LIMITED))
          .as("seed %d", seed)
          .isEqualTo(Solver.solve(instance, LIMITED));
    }
  }

  @Test
  void aCertifiedPlanFedBackAsTheIncumbentIsKept() {
    for (int seed = 0; seed < 300; seed++) {
      Instance instance = RandomInstances.of(seed, 30, 4);
      Solution first = Solver.solve(instance, SolveOptions.defaults());
      Solution second = Solver.solve(instance, SolveOptions.defaults().withIncumbent(first.plan()));

      assertThat(second.plan()).as("seed %d", seed).isEqualTo(first.plan());
      assertThat(second.certified()).isTrue();
    }
  }

  @Test
  void noStepLimitMakesAPlanWorseThanTheShopFloorRule() {
    for (int seed = 0; seed < 300; seed++) {
      Instance instance = RandomInstances.of(seed, 200, 6);
      Solution solution = Solver.solve(instance, LIMITED.withStepLimit(seed % 10 * 10_000L));

      assertThat(Outcome.of(instance, solution.plan()).objective())
          .as("seed %d", seed)
          .isEqualTo(solution.objective())
          .isBetween(
              solution.lowerBound(),
              Outcome.of(instance, ShopFloorRule.plan(instance)).objective());
    }
  }
}
