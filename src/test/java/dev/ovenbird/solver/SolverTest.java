package dev.ovenbird.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolverTest {

  private static final SolveOptions DEFAULTS = SolveOptions.defaults();

  private final Job soak = new Job("soak", 0, 600, 0, 1).dueAt(1000);
  private final Job rush = new Job("rush", 30, 60, 0, 1).dueAt(100);
  private final Instance oneOven = Instance.of(List.of(soak, rush), 1);

  @Test
  void noJobsGiveAnEmptyPlan() {
    assertThat(Solver.solve(Instance.of(List.of(), 2), DEFAULTS))
        .isEqualTo(new Solution(new Plan(List.of()), 0, 0, 0, List.of(), 0));
  }

  @Test
  void aMachineWaitsForAnUrgentJob() {
    Solution solution = Solver.solve(oneOven, DEFAULTS);

    assertThat(solution.plan().batches())
        .containsExactly(new Batch(1, 30, 90, List.of(rush)), new Batch(1, 90, 690, List.of(soak)));
    assertThat(solution.objective()).isEqualTo(-10);
    assertThat(solution.witness()).containsExactly(rush);
  }

  @Test
  void noJobWaitsForAFarOffBatchThatWouldCarryIt() {
    Job early = new Job("early", 0, 10, 0, 1);
    Job late = new Job("late", 1_000_000, 20, 0, 1);
    Plan together = new Plan(List.of(new Batch(1, 1_000_000, 1_000_020, List.of(early, late))));

    assertThat(
            Solver.solve(Instance.of(List.of(early, late), 1), DEFAULTS.withIncumbent(together))
                .plan()
                .batches())
        .containsExactly(
            new Batch(1, 0, 10, List.of(early)), new Batch(1, 1_000_000, 1_000_020, List.of(late)));
  }

  @Test
  void anIncumbentWithinToleranceStaysThoughABetterPlanExists() {
    Job job = new Job("job", 0, 1000, 0, 1).dueAt(2000);
    Job other = new Job("other", 0, 995, 0, 1).dueAt(1990);
    Plan shared = new Plan(List.of(new Batch(1, 0, 1000, List.of(other, job))));
    Instance both = new Instance(List.of(job, other), List.of(0L, 5L));

    assertThat(Solver.solve(both, DEFAULTS.withIncumbent(shared)).plan()).isEqualTo(shared);
    assertThat(Solver.solve(both, DEFAULTS).objective()).isEqualTo(-995);
  }

  @Test
  void anIncumbentOutsideToleranceIsReplaced() {
    Solution solution = Solver.solve(oneOven, DEFAULTS.withIncumbent(ShopFloorRule.plan(oneOven)));

    assertThat(solution.objective()).isEqualTo(-10);
  }

  @Test
  void refusesAnInfeasibleIncumbentAndRepeatedIds() {
    Plan partial = new Plan(List.of(new Batch(1, 0, 600, List.of(soak))));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Solver.solve(oneOven, DEFAULTS.withIncumbent(partial)))
        .withMessage("the incumbent is not feasible: job rush never runs");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Solver.solve(Instance.of(List.of(soak, soak), 1), DEFAULTS))
        .withMessage("two jobs have the id soak");
  }

  @ParameterizedTest
  @EnumSource
  void theStepLimitHolds(Engine engine) {
    Instance hard = RandomInstances.rivals(1500, 12);
    for (long limit : new long[] {0, 1000, 100_000, 3_000_000}) {
      Solution solution = Solver.solve(hard, DEFAULTS.withEngine(engine).withStepLimit(limit));

      assertThat(solution.certified()).isFalse();
      assertThat(solution.witness()).isNotEmpty();
      assertThat(solution.steps()).isBetween(limit, limit + 100_000);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theSupervisorSeesTheGapCloseAndEndsTheSolve(Engine engine) {
    List<Long> gaps = new ArrayList<>();
    Solution solution =
        Solver.solve(
            RandomInstances.rivals(1500, 12),
            DEFAULTS
                .withEngine(engine)
                .withSupervisor(
                    (objective, bound) -> gaps.add(objective - bound) && gaps.size() < 40));

    assertThat(gaps).hasSize(40).isSortedAccordingTo((one, other) -> Long.compare(other, one));
    assertThat(solution.objective() - solution.lowerBound()).isLessThanOrEqualTo(gaps.get(39));
    assertThat(solution.steps()).isLessThan(40 * 200_000L);
  }

  @Test
  void aSupervisorThatSaysNoAtOnceStillGetsAPlan() {
    AtomicInteger calls = new AtomicInteger();
    Solution solution =
        Solver.solve(
            oneOven, DEFAULTS.withSupervisor((objective, bound) -> calls.getAndIncrement() < 0));

    assertThat(calls).hasValue(1);
    assertThat(solution.plan()).isEqualTo(ShopFloorRule.plan(oneOven));
  }

  @Test
  void certifiesAKernelThatNeedsRounding() {
    Solution solution = Solver.solve(RandomInstances.rivals(30_000, 2), DEFAULTS.withEpsilon(0.1));

    assertThat(solution.certified()).isTrue();
  }

  @Test
  void aThousandMachinesAndTheLargestValuesDoNotOverflow() {
    long most = Job.MAX_TIME;
    List<Job> jobs =
        IntStream.rangeClosed(1, 1000)
            .mapToObj(i -> new Job("j" + i, most - i, most - 1000 + i, most, 1001 - i).dueAt(-most))
            .toList();
    Solution solution = Solver.solve(Instance.of(jobs, 1000), DEFAULTS.withEpsilon(0));

    assertThat(solution.objective()).isEqualTo(4 * most - 1000).isEqualTo(solution.lowerBound());
  }
}
