package dev.ovenbird.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Outcome;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The two halves of the guarantee: rounding loses little, and leaves few jobs. */
class GridTest {

  private final Budget budget = new Budget(SolveOptions.defaults());

  @Test
  void aScheduleForTheThinnedJobsServesAllWithinTheLoss() {
    for (int seed = 0; seed < 1000; seed++) {
      Instance instance = RandomInstances.of(seed, 80, 4);
      Problem all = Problem.of(instance);
      long bound = Solver.solve(instance, SolveOptions.defaults().withStepLimit(0)).lowerBound();
      Grid grid = Grid.of(all, 1 + all.release[all.size - 1] / (1 + seed % 20));
      Problem thinned = grid.thin(all, bound, budget);
      if (seed % 2 == 0) {
        grid = grid.times(2 + seed % 3);
        thinned = grid.thin(thinned, bound, budget);
      }
      Schedule narrow = ShopFloorRule.schedule(thinned);
      Schedule wide = new Kernel(all, thinned, grid).expand(narrow.batches());

      assertThat(Verifier.violations(instance, wide.toPlan())).as("seed %d", seed).isEmpty();
      assertThat(Outcome.of(instance, wide.toPlan()).objective())
          .as("seed %d", seed)
          .isLessThanOrEqualTo(narrow.objective() + grid.loss());
    }
  }

  @Test
  void widelySpreadDueDatesLeaveFewJobsAndTheSlackOnesAreStillOnTime() {
    // Each job is due just as the shorter ones and itself could be done, one at a time.
    List<Job> jobs =
        IntStream.rangeClosed(1, 20_000)
            .mapToObj(i -> new Job("j" + i, 0, i, 0, 1).dueAt(i * (i + 1L) / 2))
            .toList();
    Problem all = Problem.of(Instance.of(jobs, 1));
    Grid grid = Grid.of(all, 5000);
    Problem thinned = grid.thin(all, 0, budget);
    Timetable oneAtATime = new Timetable();
    long free = 0;
    for (long length : thinned.length) {
      oneAtATime.add(0, free, free + length);
      free += length;
    }

    assertThat(thinned.size).isLessThanOrEqualTo(4 * (4 + 3) + 1);
    assertThat(new Kernel(all, thinned, grid).expand(oneAtATime).objective())
        .isLessThanOrEqualTo(grid.loss());
  }
}
