package dev.ovenbird.bench.line;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Five days of jobs from a book of ten recipes, for unbounded ovens. Times are in minutes. */
enum DatedArrivals {
  /** Every job is due 1.5 to 3 times its length after its release. */
  TIGHT,
  /** Most have 3 to 6 times their length, but one in ten is urgent. */
  SOME_URGENT;

  private static final int RECIPES = 10;
  private static final int MINUTES = 5 * 24 * 60;

  Instance instance(int jobCount, int machines, long seed) {
    Random random = new Random((name() + "/" + machines + "/" + seed).hashCode());
    int[] length = random.ints(RECIPES, 2, 33).map(quarters -> 15 * quarters).toArray();
    int[] level =
        random
            .ints(RECIPES, 1, machines + 1)
            .map(drawn -> random.nextInt(5) < 3 ? 1 : drawn)
            .toArray();
    List<Job> jobs = new ArrayList<>();
    for (int number = 1; number <= jobCount; number++) {
      int recipe = random.nextInt(RECIPES);
      long release = random.nextInt(MINUTES);
      jobs.add(
          new Job("j" + number, release, length[recipe], 0, level[recipe])
              .dueAt(release + (long) (length[recipe] * lengthsAllowed(random))));
    }
    return Instance.of(jobs, machines);
  }

  private double lengthsAllowed(Random random) {
    return switch (this) {
      case TIGHT -> random.nextDouble(1.5, 3);
      case SOME_URGENT -> random.nextInt(10) == 0 ? 1.3 : random.nextDouble(3, 6);
    };
  }
}
