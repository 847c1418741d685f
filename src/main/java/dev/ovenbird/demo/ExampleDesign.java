package dev.ovenbird.demo;

import dev.ovenbird.model.Equipment;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.Setups;
import dev.ovenbird.model.Setups.Pair;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a made-up line is like. Its hours are shrunk to seconds, so that it can be watched.
 *
 * @param equipment in milliseconds. Some product can run only on its last machine.
 * @param secondsBetweenJobs on average
 */
record ExampleDesign(
    String id, Equipment equipment, List<Product> products, int secondsBetweenJobs) {

  /** A kind of job. One job takes from half of {@code mostSize} up to all of it. */
  record Product(String code, int seconds, String family, int mostSize, int level) {}

  /** Sizes count boards, and a family is a temperature. Cooling down takes longer than heating. */
  private static final ExampleDesign BURN_IN =
      new ExampleDesign(
          "burn-in",
          new Equipment(
              List.of(
                  oven("OVEN-1", 120, "85C", "125C"),
                  oven("OVEN-2", 160, "85C", "125C"),
                  oven("OVEN-3", 160, "85C", "125C", "150C"),
                  oven("OVEN-4", 120, "150C", "110C")),
              new Setups(
                  Map.of(
                      new Pair(Setups.ANY, Setups.ANY), seconds(6),
                      new Pair("150C", Setups.ANY), seconds(10),
                      new Pair("85C", "85C"), seconds(2),
                      new Pair("110C", "110C"), seconds(2),
                      new Pair("125C", "125C"), seconds(2),
                      new Pair("150C", "150C"), seconds(2)))),
          List.of(
              new Product("MEM", 20, "85C", 56, 1),
              new Product("SEN", 40, "125C", 40, 1),
              new Product("MCU", 60, "125C", 60, 1),
              new Product("AUT", 60, "150C", 48, 1),
              new Product("PWR", 30, "150C", 30, 1),
              new Product("GPU", 45, "110C", 40, 1)),
          9);

  /** Sizes are square metres of floor, and a family is a cure. Spars fit only the large one. */
  private static final ExampleDesign AUTOCLAVES =
      new ExampleDesign(
          "autoclaves",
          new Equipment(
              List.of(
                  Machine.of("AC-SMALL", 1).withCapacity(12).withFamily("cure-120"),
                  Machine.of("AC-LARGE", 1).withCapacity(40).withFamily("cure-180")),
              new Setups(
                  Map.of(
                      new Pair(Setups.ANY, Setups.ANY), seconds(4),
                      new Pair("cure-180", "cure-120"), seconds(10)))),
          List.of(
              new Product("RIB", 30, "cure-120", 4, 1),
              new Product("PNL", 45, "cure-180", 8, 1),
              new Product("SPR", 60, "cure-180", 26, 1)),
          24);

  /** Machines that hold any number of jobs of any kind, and differ only in level. */
  private static final ExampleDesign UNBOUNDED =
      new ExampleDesign(
          "heat-treatment",
          new Equipment(
              List.of(Machine.of("FURN-A", 1), Machine.of("FURN-B", 2), Machine.of("FURN-VAC", 3)),
              Setups.NONE),
          List.of(
              new Product("TMP", 25, Job.NO_FAMILY, 1, 1),
              new Product("ANL", 55, Job.NO_FAMILY, 1, 1),
              new Product("CRB", 65, Job.NO_FAMILY, 1, 2),
              new Product("BRZ", 35, Job.NO_FAMILY, 1, 3)),
          8);

  static final List<ExampleDesign> ALL = List.of(BURN_IN, AUTOCLAVES, UNBOUNDED);

  /** It is set up for the first of its families. */
  private static Machine oven(String id, int boards, String... families) {
    return Machine.of(id, 1)
        .withCapacity(boards)
        .withFamilies(Set.of(families))
        .withFamily(families[0]);
  }

  private static long seconds(int seconds) {
    return Duration.ofSeconds(seconds).toMillis();
  }
}
