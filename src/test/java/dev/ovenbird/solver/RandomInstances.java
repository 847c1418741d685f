package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded instances with ties, zero lengths, due dates, ready times and extreme values. */
public final class RandomInstances {

  private static final long[] SCALES = {3, 10, 100, 100_000, Job.MAX_TIME};

  private RandomInstances() {}

  /** Jobs of which none carries another, on idle machines that may all run them. */
  static Instance rivals(int count, int machines) {
    Random random = new Random(count);
    List<Job> jobs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int length = 1 + random.nextInt(100_000);
      int release = random.nextInt(100_001 - length);
      jobs.add(new Job("j" + i, release, length, 100_000L - release - length, 1));
    }
    return Instance.of(jobs, machines);
  }

  /** A few recipes that arrive densely, so that many jobs differ only a little in their times. */
  static Instance ofFewRecipes(long seed, int count, int span) {
    Random random = new Random(seed * 0x9E37_79B9_7F4A_7C15L);
    int machines = 1 + random.nextInt(3);
    int[] length = random.ints(3, 1, span / 2).toArray();
    int[] level = random.ints(3, 1, machines + 1).toArray();
    List<Job> jobs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int recipe = random.nextInt(3);
      int release = random.nextInt(span);
      long tail = 2L * span - release - length[recipe] * 3L / 2;
      jobs.add(new Job("j" + i, release, length[recipe], tail, level[recipe]));
    }
    return Instance.of(jobs, machines);
  }

  public static Instance of(long seed, int mostJobs, int mostMachines) {
    Random random = new Random(seed * 0x9E37_79B9_7F4A_7C15L);
    long scale = SCALES[random.nextInt(SCALES.length)];
    int machines = 1 + random.nextInt(mostMachines);
    int count = mostJobs - random.nextInt(random.nextInt(4) == 0 ? mostJobs : 2);
    boolean dated = random.nextBoolean();
    boolean rivals = random.nextInt(4) > 0;
    long longest = Math.max(2, scale / (1 + random.nextInt(4)));
    List<Job> jobs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long length = random.nextLong(longest + 1);
      long release = random.nextLong(scale - length + 1);
      // Rivals are all equally urgent, so that none carries another.
      long tail = rivals ? scale - release - length : random.nextLong(scale + 1);
      int level = random.nextBoolean() ? 1 : 1 + random.nextInt(machines);
      if (dated && random.nextInt(5) > 0) {
        long delivery = random.nextLong(tail + 1);
        jobs.add(
            new Job("j" + i, release, length, delivery, level).dueAt(scale / 2 + delivery - tail));
      } else {
        jobs.add(new Job("j" + i, release, length, tail, level));
      }
    }
    boolean busy = random.nextBoolean();
    List<Long> ready = new ArrayList<>();
    for (int machine = 0; machine < machines; machine++) {
      ready.add(busy && random.nextBoolean() ? random.nextLong(scale + 1) : 0);
    }
    return new Instance(jobs, ready);
  }
}
