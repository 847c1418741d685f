package dev.ovenbird.solver.bound;

import dev.ovenbird.solver.core.Rows;
import dev.ovenbird.solver.plant.BatchSequence;
import dev.ovenbird.solver.plant.PlantColumns;
import dev.ovenbird.solver.plant.PlantSchedule;
import java.util.Arrays;

/**
 * Chooses the jobs that compete with one job, since a proof from few jobs is quick and readable.
 */
final class JobsNear {

  private JobsNear() {}

  /** A job that sets a schedule's objective. */
  static int latestJob(PlantSchedule schedule) {
    PlantColumns plant = schedule.plant();
    long objective = schedule.objective();
    BatchSequence sequence =
        schedule.sequences().stream()
            .filter(each -> each.objective == objective)
            .findFirst()
            .orElseThrow();
    int position = 0;
    while (sequence.end(position) + sequence.batch(position).tail < objective) {
      position++;
    }
    long tail = sequence.batch(position).tail;
    return Arrays.stream(sequence.batch(position).jobs())
        .filter(job -> plant.tail[job] == tail)
        .min()
        .orElseThrow();
  }

  /**
   * The rows, rising, of the jobs whose time from release to deadline reaches least beyond one
   * job's. A job that has few machines in common with it counts as further off.
   */
  static int[] of(PlantColumns plant, int centre, int count) {
    var machines = plant.machinesOfSet(plant.machineSet[centre]);
    double[] elsewhere = new double[plant.machineSetCount()];
    for (int set = 0; set < elsewhere.length; set++) {
      var others = plant.machinesOfSet(set);
      int all = others.cardinality();
      others.andNot(machines);
      elsewhere[set] = (double) others.cardinality() / all;
    }
    long[] distance = new long[plant.jobCount];
    for (int job = 0; job < distance.length; job++) {
      double beyond =
          Math.max(0, plant.release[centre] - plant.release[job])
              + (double) Math.max(0, plant.tail[centre] - plant.tail[job]);
      distance[job] =
          job == centre
              ? -1
              : (long) ((beyond + plant.meanLength) * (1 + elsewhere[plant.machineSet[job]]));
    }
    int[] nearest =
        Arrays.copyOf(
            Rows.sortedBy(distance, Arrays.stream(plant.length).map(length -> -length).toArray()),
            Math.min(count, plant.jobCount));
    Arrays.sort(nearest);
    return nearest;
  }
}
