package dev.ovenbird.solver.bound;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.model.Instance;
import dev.ovenbird.solver.BruteForce;
import dev.ovenbird.solver.RandomPlants;
import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Rows;
import dev.ovenbird.solver.core.Tolerance;
import dev.ovenbird.solver.plant.DispatchRule;
import dev.ovenbird.solver.plant.PlantColumns;
import dev.ovenbird.solver.plant.PlantDispatcher;
import dev.ovenbird.solver.plant.PlantSolveState;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/**
 * Each bound on its own, above a poor plan. In a whole solve a false bound could hide, since the
 * search for plans usually reaches the optimum first and no higher bound is then asked for.
 */
class BoundsTest {

  private static final int SEEDS = Integer.getInteger("ovenbird.seeds", 300);

  @Test
  void theLoadBoundHolds() {
    assertThat(shareRaised((state, timing) -> new LoadSearch(state, timing).run()))
        .isGreaterThan(0.3);
  }

  @Test
  void thePriceBoundHolds() {
    assertThat(shareRaised((state, timing) -> prices(state, timing).work(1_500_000)))
        .isGreaterThan(0.7);
  }

  @Test
  void conflictsHoldAndSoDoTheirShrunkWitnesses() {
    double raised =
        shareRaised(
            (state, timing) -> {
              double[] difficulty = new double[state.plant.jobCount];
              Arrays.fill(difficulty, 1);
              var search = new ConflictSearch(state, timing);
              search.work(200_000, difficulty);
              search.shrinkWitness(200_000);
            });

    assertThat(raised).isGreaterThan(0.8);
  }

  @Test
  void theExhaustiveSearchAloneEndsExactWithRoughPricesOrGoodOnes() {
    for (long priceSteps : new long[] {0, 200_000}) {
      shareRaised(
          (state, timing) -> {
            PriceBounds prices = prices(state, timing);
            prices.work(priceSteps);
            new ExhaustiveSearch(state, timing, prices).work(1_000_000_000);
            assertThat(state.objective()).isEqualTo(state.bound());
          });
    }
  }

  private static PriceBounds prices(PlantSolveState state, RelaxedTiming timing) {
    return new PriceBounds(state, timing, Rows.upTo(state.plant.jobCount));
  }

  /**
   * Checks each proof. Returns how often it beat the single job's bound, where that can be beaten.
   */
  private static double shareRaised(BiConsumer<PlantSolveState, RelaxedTiming> search) {
    int possible = 0;
    int raised = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Instance instance =
          seed % 4 == 0
              ? RandomPlants.withOddValues(seed, 7, 1 + seed % 3)
              : RandomPlants.of(seed, 7, 1 + seed % 3);
      var plant = new PlantColumns(instance);
      var timing = new RelaxedTiming(plant);
      var state =
          new PlantSolveState(
              Budget.unlimited(),
              new Tolerance(0, plant.dated, 0),
              PlantDispatcher.schedule(plant, DispatchRule.FULLEST),
              timing.singleJobBound(),
              Optional.empty());
      long first = state.bound();
      search.accept(state, timing);
      long optimum = BruteForce.optimum(instance);
      var witness =
          Arrays.stream(state.proof().witness()).mapToObj(job -> plant.jobs[job]).toList();

      assertThat(state.bound())
          .as("seed %d", seed)
          .isLessThanOrEqualTo(optimum)
          .isLessThanOrEqualTo(BruteForce.optimum(instance, witness));
      if (state.proof().shortage().isPresent()) {
        var shortage = state.proof().shortage().get();
        assertThat(shortage.needed()).as("seed %d", seed).isGreaterThan(shortage.available());
      }
      possible += first < optimum ? 1 : 0;
      raised += state.bound() > first ? 1 : 0;
    }
    return (double) raised / possible;
  }
}
