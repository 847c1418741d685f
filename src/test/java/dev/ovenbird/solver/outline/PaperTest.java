package dev.ovenbird.solver.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.solver.BruteForce;
import dev.ovenbird.solver.Engine;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Verdict;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Zhao and Li's worked example, in twelfths so that its fractions are whole, and their errors. */
class PaperTest {

  private static final long ONE = 12;

  private final PaperRounding example = new PaperRounding(18 * ONE, 2);

  private final Job shortLate = new Job("short and late", 2, 1, 2, 1);
  private final Job shortEarly = new Job("short and early", 0, 1, 2, 2);
  private final Job longest = new Job("longest", 0, 5, 1, 2);
  private final Job demanding = new Job("demanding", 1, 4, 1, 3);
  private final Instance counterexample =
      Instance.of(List.of(shortLate, shortEarly, longest, demanding), 3);

  @Test
  void theExampleHasThreeIntervals() {
    assertThat(example.delta()).isEqualTo(9 * ONE);
    assertThat(LongStream.rangeClosed(0, 18 * ONE).map(example::time).distinct())
        .containsExactly(0L, 9 * ONE, 18 * ONE);
  }

  @Test
  void theExamplesSmallJobsTakeNoTime() {
    assertThat(example.smallBelow()).isEqualTo(ONE);
    assertThat(LongStream.of(ONE / 6, ONE / 4, ONE / 2, ONE - 1).map(example::length))
        .containsOnly(0L);
    assertThat(example.length(ONE)).isEqualTo(ONE);
  }

  @Test
  void theExamplesLargeJobsFallInItsClasses() {
    assertThat(example.unit()).isEqualTo(ONE / 2);
    assertThat(LongStream.of(10 * ONE, 9 * ONE, 5 * ONE, 5 * ONE + 5).map(this::lengthClass))
        .containsExactly(19L, 17L, 9L, 9L);
  }

  @Test
  void theLongestJobNeedsMoreThanThe24UnitsThatThePaperAllows() {
    assertThat(example.length(18 * ONE) / example.unit()).isEqualTo(36);
  }

  @Test
  void theBoundIsTheLargestValueAndAThirdOfOneBatchAtTheEnd() {
    assertThat(PaperRounding.lowerBound(18, 10, 18)).isEqualTo(18);
    assertThat(PaperRounding.lowerBound(1, 10, 2)).isEqualTo(10);
  }

  @ParameterizedTest
  @EnumSource
  void theCounterexampleHasOptimum6(Engine engine) {
    Solution solution =
        Solver.solve(counterexample, SolveOptions.defaults().withEngine(engine).withEpsilon(0));

    assertThat(solution.objective()).isEqualTo(6);
  }

  @Test
  void theProgramItselfReaches6AndNoLess() {
    List<JobClass> classes =
        counterexample.jobs().stream()
            .map(j -> new JobClass(j.release(), j.processing(), j.delivery(), j.minMachine() - 1))
            .toList();
    Budget budget = Budget.unlimited();

    assertThat(new OutlineProgram(classes, new long[3], 6, budget).run())
        .isEqualTo(Verdict.FEASIBLE);
    assertThat(new OutlineProgram(classes, new long[3], 5, budget).run())
        .isEqualTo(Verdict.INFEASIBLE);
  }

  /** The paper lets machine 1 take the late short job only with the early one, which it may not. */
  @Test
  void thePapersOutlinesReachOnly7() {
    Job barredFromMachine1 = new Job("short and late", 2, 1, 2, 2);
    List<Job> jobs = List.of(barredFromMachine1, shortEarly, longest, demanding);

    assertThat(BruteForce.optimum(Instance.of(jobs, 3))).isEqualTo(7);
  }

  /** The t of the paper's P_t. */
  private long lengthClass(long length) {
    return example.length(length) / example.unit() - example.inverse() + 1;
  }
}
