package dev.ovenbird.solver.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.solver.RandomInstances;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import dev.ovenbird.solver.Verifier;
import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.unbounded.BatchColumns;
import dev.ovenbird.solver.unbounded.JobColumns;
import dev.ovenbird.solver.unbounded.Schedule;
import dev.ovenbird.solver.unbounded.UnboundedDispatcher;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The two halves of the guarantee: rounding loses little, and leaves few jobs. */
class RoundingGridTest {

  private final Budget budget = Budget.unlimited();

  @Test
  void aScheduleForTheThinnedJobsServesAllWithinTheLoss() {
    for (int seed = 0; seed < 1000; seed++) {
      Instance instance = RandomInstances.of(seed, 80, 4);
      JobColumns all = JobColumns.of(instance);
      long bound = Solver.solve(instance, SolveOptions.defaults().withStepLimit(0)).lowerBound();
      RoundingGrid grid = RoundingGrid.of(all, 1 + all.release[all.size - 1] / (1 + seed % 20));
      JobColumns thinned = grid.thin(all, bound, budget);
      if (seed % 2 == 0) {
        grid = grid.times(2 + seed % 3);
        thinned = grid.thin(thinned, bound, budget);
      }
      Schedule narrow = UnboundedDispatcher.schedule(thinned);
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
    JobColumns all = JobColumns.of(Instance.of(jobs, 1));
    RoundingGrid grid = RoundingGrid.of(all, 5000);
    JobColumns thinned = grid.thin(all, 0, budget);
    BatchColumns oneAtATime = new BatchColumns();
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
