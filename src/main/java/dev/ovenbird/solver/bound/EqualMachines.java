package dev.ovenbird.solver.bound;

import dev.ovenbird.model.Machine;
import dev.ovenbird.solver.plant.PlantColumns;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Finds the machines that some jobs cannot tell apart. Each is mapped to the first of its kind. */
final class EqualMachines {

  private EqualMachines() {}

  /** Equal in the batches that they could hold. */
  static int[] inBatches(PlantColumns plant, int[] jobs) {
    return firstOfEach(
        plant,
        machine -> {
          BitSet runs = new BitSet();
          for (int index = 0; index < jobs.length; index++) {
            runs.set(index, plant.mayRun(machine, jobs[index]));
          }
          return List.of(plant.capacity[machine], runs);
        });
  }

  /** Equal in that, and in when they could run them. */
  static int[] inAll(PlantColumns plant, int[] jobs) {
    int[] inBatches = inBatches(plant, jobs);
    return firstOfEach(
        plant,
        number -> {
          Machine machine = plant.instance.equipment().machines().get(number);
          return List.of(
              inBatches[number],
              machine.ready(),
              plant.setups.firstState(number),
              machine.downtime(),
              machine.shifts());
        });
  }

  private static int[] firstOfEach(PlantColumns plant, IntFunction<Object> traits) {
    Map<Object, Integer> firsts = new HashMap<>();
    int[] first = new int[plant.machineCount];
    for (int machine = 0; machine < first.length; machine++) {
      first[machine] = firsts.merge(traits.apply(machine), machine, Math::min);
    }
    return first;
  }
}
