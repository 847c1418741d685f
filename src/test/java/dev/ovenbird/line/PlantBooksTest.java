package dev.ovenbird.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;

/** Holds a line to what its plant really did. {@code -Dovenbird.seeds=2000} runs more seeds. */
class PlantBooksTest {

  private static final long SEEDS = Long.getLong("ovenbird.seeds", 40);

  /** Fewer, since each takes several times as long. */
  private static final long REAL_OVEN_SEEDS = SEEDS * 2 / 5;

  @Test
  void aCarelessPlantRunsNothingTwiceUnreportedAndNothingIsFalselyDone() {
    Set<PlantBooks.Reached> reached = EnumSet.noneOf(PlantBooks.Reached.class);

    forEachSeed(SEEDS, seed -> new CarelessPlant(seed, false, reached).run());
    forEachSeed(REAL_OVEN_SEEDS, seed -> new CarelessPlant(seed, true, reached).run());

    assertThat(reached).containsExactly(PlantBooks.Reached.values());
  }

  @Test
  void withoutReportsNoBreakdownLeavesAJobFalselyDone() {
    List<Integer> spoilt = new ArrayList<>();

    forEachSeed(SEEDS, seed -> spoilt.add(new UnreportedPlant(seed, false).run()));
    forEachSeed(REAL_OVEN_SEEDS / 2, seed -> spoilt.add(new UnreportedPlant(seed, true).run()));

    assertThat(spoilt).anyMatch(batches -> batches > 0);
  }

  private static void forEachSeed(long seeds, LongConsumer plant) {
    for (long seed = 1; seed <= seeds; seed++) {
      try {
        plant.accept(seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
      }
    }
  }
}
