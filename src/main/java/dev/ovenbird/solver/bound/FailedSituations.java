package dev.ovenbird.solver.bound;

import static dev.ovenbird.solver.core.Times.FAR;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The situations from which an {@link ExhaustiveSearch} found no plan, in bounded memory. */
final class FailedSituations {

  // What the remembered situations may take, and about what each does.
  private static final int MAX_BYTES = 60_000_000;
  private static final int BYTES_PER_SITUATION = 170;
  private static final int BYTES_PER_MACHINE = 30;

  /** The jobs that are left, and each machine's time and state, without the earliest time. */
  record Situation(BitSet left, List<Long> machines) {

    /** {@code first} is the machine that is free first. */
    static Situation of(BitSet left, long[] free, int[] setUpFor, int first) {
      Long[] machines = new Long[2 * free.length];
      for (int machine = 0; machine < free.length; machine++) {
        machines[2 * machine] = machine == first ? -1 : free[machine];
        machines[2 * machine + 1] = (long) setUpFor[machine];
      }
      return new Situation((BitSet) left.clone(), List.of(machines));
    }
  }

  /** For each situation, the earliest time of its first machine from which it has failed. */
  private final Map<Situation, Long> failedFrom = new HashMap<>();

  private final int maxSituations;

  FailedSituations(int machineCount) {
    maxSituations = MAX_BYTES / (BYTES_PER_SITUATION + BYTES_PER_MACHINE * machineCount);
  }

  /** Whether the situation has failed with its first machine free at this time, or earlier. */
  boolean contains(Situation situation, long firstFree) {
    return failedFrom.getOrDefault(situation, FAR) <= firstFree;
  }

  void add(Situation situation, long firstFree) {
    if (failedFrom.size() >= maxSituations) {
      // Those near the front of a plan took the most work.
      double meanLeft =
          failedFrom.keySet().stream()
              .mapToInt(each -> each.left.cardinality())
              .average()
              .orElseThrow();
      failedFrom.keySet().removeIf(each -> each.left.cardinality() <= meanLeft);
    }
    failedFrom.put(situation, firstFree);
  }

  void clear() {
    failedFrom.clear();
  }
}
