package dev.ovenbird.bench.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Seeded kinds of instance, in seconds. Urgency is a delivery time; no job has a due date. */
public enum GeneratedJobs {
  /** Independent values, so a few jobs carry all the others. */
  UNIFORM,
  /** Most jobs are waiting at the start, and the shorter a job, the more urgent. */
  BACKLOG,
  /** A day of arrivals from a book of twelve recipes, each wanted within a few run times. */
  RECIPES,
  /** A day of arrivals of any length, with hardly any slack. */
  RUSH,
  /** As {@link #RECIPES} for seven days, and a little tighter. */
  WEEK,
  /** Release, processing and delivery have a fixed sum, so no job carries another. */
  SIMPLEX;

  private static final int HOUR = 3600;
  private static final int DAY = 24 * HOUR;
  private static final int BOOK = 12;

  /**
   * The same arguments give the same jobs, and a smaller count gives the first of them.
   *
   * @param open whether four jobs in five may use any machine, which is harder to certify
   */
  public Instance instance(int jobs, int machines, boolean open, long seed) {
    Random random = new Random((name() + "/" + machines + "/" + seed).hashCode());
    int[] recipeLength = random.ints(BOOK, 2, 49).map(quarters -> quarters * HOUR / 4).toArray();
    int[] recipeMachine = random.ints(BOOK, 1, machines + 1).toArray();
    List<Job> made = new ArrayList<>(jobs);
    for (int number = 1; number <= jobs; number++) {
      int recipe = random.nextInt(BOOK);
      Times times = times(random, recipeLength[recipe]);
      int machine =
          this == RECIPES || this == WEEK ? recipeMachine[recipe] : 1 + random.nextInt(machines);
      if (open) {
        machine = random.nextInt(5) > 0 ? 1 : 1 + random.nextInt(machines / 2 + 1);
      }
      made.add(new Job("j" + number, times.release, times.processing, times.delivery, machine));
    }
    return Instance.of(made, machines);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  private record Times(long release, long processing, long delivery) {}

  private Times times(Random random, int recipeLength) {
    return switch (this) {
      case UNIFORM -> new Times(random.nextInt(DAY), 1 + random.nextInt(DAY), random.nextInt(DAY));
      case BACKLOG -> {
        int length = random.nextInt(HOUR / 6, 10 * HOUR);
        int release = random.nextInt(5) > 0 ? 0 : random.nextInt(2 * HOUR);
        yield new Times(release, length, (10 * HOUR - length) * 3L / 2 + random.nextInt(2 * HOUR));
      }
      case RECIPES -> arrival(random, DAY, recipeLength, 1.5, 3, 12 * HOUR);
      case RUSH -> arrival(random, DAY, random.nextInt(HOUR / 6, 4 * HOUR), 1, 1.5, 4 * HOUR);
      case WEEK -> arrival(random, 7 * DAY, recipeLength, 1.2, 2.5, 12 * HOUR);
      case SIMPLEX -> {
        int one = random.nextInt(DAY);
        int other = random.nextInt(DAY);
        yield new Times(
            Math.min(one, other), Math.abs(one - other) + 1L, DAY - Math.max(one, other));
      }
    };
  }

  /** A job wanted so many run times after it arrives. Its delivery counts down to a common end. */
  private static Times arrival(
      Random random, int horizon, int length, double tightest, double loosest, int longest) {
    int release = random.nextInt(horizon);
    long wanted = release + (long) (length * random.nextDouble(tightest, loosest));
    return new Times(release, length, horizon + (long) (loosest * longest) - wanted);
  }
}
