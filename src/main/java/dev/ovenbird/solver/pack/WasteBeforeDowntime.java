package dev.ovenbird.solver.pack;

import dev.ovenbird.model.MachineCalendar;
import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Times;
import dev.ovenbird.solver.plant.PlantColumns;
import java.util.Arrays;

/**
 * The least time that a machine must spend on set-ups and idling until its next downtime, if it can
 * choose among batches of all families. It tells which batch leaves a rest of the day that can be
 * filled.
 */
final class WasteBeforeDowntime {
  private static final int MAX_FAMILIES = 32;
  private static final int MAX_SLOTS = 1000;

  /** A downtime that is further off than so many mean lengths does not matter yet. */
  private static final int REACH = 8;

  private final PlantColumns plant;
  private final long slot;

  /** In slots, by the slots that are left and then by the machine's state. */
  private final int[][] waste;

  WasteBeforeDowntime(PlantColumns plant, Budget budget) {
    this.plant = plant;
    long[] length = longestOfEachFamily(plant);
    long reach = (long) (REACH * plant.meanLength);
    long exact = Math.max(1, Times.unitOf(plant.setups.timeUnit(), length));
    slot = exact * (reach / exact / MAX_SLOTS + 1);
    boolean wanted =
        plant.familyCount <= MAX_FAMILIES
            && !Arrays.stream(plant.calendar).allMatch(MachineCalendar::alwaysOpen);
    waste = new int[wanted ? (int) (reach / slot) + 1 : 0][plant.setups.states];
    for (int left = 0; left < waste.length; left++) {
      for (int state = 0; state < plant.setups.states; state++) {
        waste[left][state] = leastWaste(left, state, length);
      }
    }
    budget.spend((long) waste.length * plant.setups.states * plant.familyCount);
  }

  private static long[] longestOfEachFamily(PlantColumns plant) {
    long[] length = new long[plant.familyCount];
    for (int job = 0; job < plant.jobCount; job++) {
      length[plant.family[job]] = Math.max(length[plant.family[job]], plant.length[job]);
    }
    return length;
  }

  private int leastWaste(int left, int state, long[] length) {
    long least = left;
    for (int family = 0; family < length.length; family++) {
      int next = plant.setups.stateOf(family);
      long setup = slotsIn(plant.setups.between(state, next));
      long rest = left - setup - Math.max(1, slotsIn(length[family]));
      if (rest >= 0) {
        least = Math.min(least, setup + waste[(int) rest][next]);
      }
    }
    return (int) least;
  }

  private long slotsIn(long time) {
    return (time + slot - 1) / slot;
  }

  /** For a machine that is free from a time on, in the state of some job. */
  long after(int machine, long free, int state) {
    long left = (plant.calendar[machine].nextDowntime(free) - free) / slot;
    return left < waste.length ? slot * waste[(int) left][state] : 0;
  }
}
