package dev.ovenbird.bench.line;

import dev.ovenbird.bench.solver.GeneratedPlant;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.model.Plan;
import dev.ovenbird.sim.Simulation;
import dev.ovenbird.solver.Goal;
import dev.ovenbird.solver.Replanning;
import dev.ovenbird.solver.ShopFloorRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Simulated lines against the better of the two dispatch rules. Every run gives the same. */
final class AgainstRules {

  private static final int JOBS = 500;
  private static final Duration NOTICE = Duration.ofHours(4);

  private AgainstRules() {}

  static void measure(List<Long> seeds) {
    System.out.println("| seed | goal | tardiness | flow time | flow time, worst plant |");
    System.out.println("|---|---|---|---|---|");
    for (long seed : seeds) {
      for (Goal goal : Goal.values()) {
        measure(seed, goal);
      }
    }
  }

  private static void measure(long seed, Goal goal) {
    double tardiness = 0;
    double ruleTardiness = 0;
    List<Double> flowRatios = new ArrayList<>();
    for (Instance plant : plants(seed)) {
      Plan ran =
          Simulation.run(plant, Duration.ofMinutes(1), NOTICE, Policy.DEFAULT, goal, count -> {});
      Outcome live = Outcome.of(plant, ran);
      Outcome urgent = Outcome.of(plant, ShopFloorRule.plan(plant));
      Outcome fullest = Outcome.of(plant, Replanning.fullestFirst(plant));
      tardiness += live.totalTardiness().doubleValue();
      ruleTardiness += urgent.totalTardiness().min(fullest.totalTardiness()).doubleValue();
      flowRatios.add(live.meanFlow() / Math.min(urgent.meanFlow(), fullest.meanFlow()));
    }
    System.out.printf(
        "| %d | %s | %.2f | %.2f | %.2f |%n",
        seed,
        goal,
        tardiness / ruleTardiness,
        Math.exp(flowRatios.stream().mapToDouble(Math::log).average().orElseThrow()),
        flowRatios.stream().mapToDouble(ratio -> ratio).max().orElseThrow());
  }

  private static List<Instance> plants(long seed) {
    List<Instance> plants = new ArrayList<>();
    for (GeneratedPlant kind : GeneratedPlant.values()) {
      for (int machines : new int[] {3, 6}) {
        for (double load : new double[] {0.6, 0.8}) {
          plants.add(kind.instance(JOBS, machines, load, seed));
        }
      }
    }
    return plants;
  }
}
