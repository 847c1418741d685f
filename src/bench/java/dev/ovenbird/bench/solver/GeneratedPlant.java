package dev.ovenbird.bench.solver;

import dev.ovenbird.model.Downtime;
import dev.ovenbird.model.Equipment;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.Setups;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Kinds of made-up plant, with times in minutes. */
public enum GeneratedPlant {
  /** Boards of mixed sizes in ovens of three sizes, at four temperatures, with a longest stay. */
  BURN_IN {
    @Override
    Machine machine(Machine plain, Random random) {
      return plain.withCapacity(20 + 10 * (plain.level() % 3));
    }

    @Override
    List<Job> products(int machines, Random random) {
      List<Job> products = new ArrayList<>();
      for (int recipe = 0; recipe < 9; recipe++) {
        long minutes = 120L * (1 + random.nextInt(6));
        Job product = product(minutes, "T" + random.nextInt(4)).withMaxProcessing(2 * minutes);
        for (int boards : new int[] {2, 3, 5, 8, 10, 15}) {
          products.add(product.withSize(boards));
        }
      }
      return products;
    }
  },

  /** Equal lots, six to a tube. Of ten recipes, each is qualified on about half the tubes. */
  FURNACE {
    @Override
    Machine machine(Machine plain, Random random) {
      return plain.withCapacity(6);
    }

    @Override
    List<Job> products(int machines, Random random) {
      List<Job> products = new ArrayList<>();
      for (int recipe = 0; recipe < 10; recipe++) {
        int home = recipe % machines;
        Set<String> tubes =
            IntStream.range(0, machines)
                .filter(tube -> tube == home || random.nextBoolean())
                .mapToObj(tube -> Integer.toString(tube + 1))
                .collect(Collectors.toSet());
        Job product = product(20L * (9 + random.nextInt(18)), "R" + recipe).withMachines(tubes);
        // A few recipes make most of the lots.
        for (int copies = 12 / (recipe + 2); copies > 0; copies--) {
          products.add(product);
        }
      }
      return products;
    }
  },

  /** Bulky parts in five cures, with set-ups between them. The plant stops for the night. */
  AUTOCLAVE {
    @Override
    Machine machine(Machine plain, Random random) {
      return plain.withCapacity(plain.level() % 2 == 0 ? 90 : 60).withFamily("C0");
    }

    @Override
    List<Job> products(int machines, Random random) {
      List<Job> products = new ArrayList<>();
      for (int cure = 0; cure < CURES; cure++) {
        Job product = product(10L * (9 + random.nextInt(18)), "C" + cure);
        IntStream.rangeClosed(4, 40).forEach(size -> products.add(product.withSize(size)));
      }
      return products;
    }
  };

  private static final int CURES = 5;
  private static final long DAY = 24 * 60;
  private static final long WORKING_DAY = 16 * 60;

  /** The share of an autoclave's time that nights and set-ups leave for batches. */
  private static final double USABLE = 0.55;

  abstract Machine machine(Machine plain, Random random);

  /** Jobs without id or dates, of which each order is one, drawn by chance. */
  abstract List<Job> products(int machines, Random random);

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * Jobs arrive by chance, and are due from two to six times their length later.
   *
   * @param load the share of their usable time that the machines would be busy with full batches
   */
  public Instance instance(int jobCount, int machineCount, double load, long seed) {
    Random random = new Random(seed * 0x9E37_79B9_7F4A_7C15L + name().hashCode());
    List<Machine> machines = new ArrayList<>();
    for (int number = 1; number <= machineCount; number++) {
      machines.add(machine(Machine.of(Integer.toString(number), number), random));
    }
    List<Job> products = products(machineCount, random);
    double usable = this == AUTOCLAVE ? USABLE : 1;
    double room =
        usable * machines.stream().mapToDouble(each -> each.capacity().orElseThrow()).sum();
    double meanVolume =
        products.stream().mapToDouble(job -> job.size() * job.processing()).average().orElseThrow();
    long span = 1 + (long) (jobCount * meanVolume / room / load);
    List<Job> jobs = new ArrayList<>();
    for (int i = 1; i <= jobCount; i++) {
      Job like = products.get(random.nextInt(products.size()));
      long release = random.nextLong(span);
      long due = release + (long) (like.processing() * random.nextDouble(2, 6) / usable);
      jobs.add(
          new Job(
              "j" + i,
              release,
              like.processing(),
              0,
              1,
              like.dueAt(due).due(),
              like.size(),
              like.family(),
              like.machines(),
              like.maxProcessing(),
              1));
    }
    if (this != AUTOCLAVE) {
      return new Instance(jobs, new Equipment(machines, Setups.NONE));
    }
    List<Downtime> nights =
        LongStream.range(0, 3 * span / DAY + 10)
            .mapToObj(day -> new Downtime(day * DAY + WORKING_DAY, (day + 1) * DAY))
            .toList();
    machines.replaceAll(machine -> machine.withDowntime(nights));
    return new Instance(jobs, new Equipment(machines, cureChanges()));
  }

  /** Cooling down to a lower cure takes longer than heating up to a higher one. */
  private static Setups cureChanges() {
    Map<Setups.Pair, Long> times = new HashMap<>();
    for (int from = 0; from < CURES; from++) {
      for (int to = 0; to < CURES; to++) {
        times.put(
            new Setups.Pair("C" + from, "C" + to),
            10L + (to > from ? 10L : 20L) * Math.abs(to - from));
      }
    }
    return new Setups(times);
  }

  private static Job product(long minutes, String family) {
    return new Job("product", 0, minutes, 0, 1).withFamily(family);
  }
}
