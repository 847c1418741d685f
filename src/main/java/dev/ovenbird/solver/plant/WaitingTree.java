package dev.ovenbird.solver.plant;

import static dev.ovenbird.solver.core.Times.FAR;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The waiting jobs in a fixed order. It finds the first that suits a machine and a batch without
 * reading the rest, since each node knows the easiest values below it.
 */
final class WaitingTree {

  static final int NONE = -1;

  private final PlantColumns plant;
  private final int[] order;
  private final int[] position;
  private final int leaves;

  /** For each set of machines, a bit for each. Machines whose numbers differ by 64 share a bit. */
  private final long[] bitsOfSet;

  private final long[] machineBits;
  private final long[] smallest;
  private final long[] shortest;
  private final long[] longestStay;

  WaitingTree(PlantColumns plant, int[] order) {
    this.plant = plant;
    this.order = order;
    position = new int[order.length];
    for (int at = 0; at < order.length; at++) {
      position[order[at]] = at;
    }
    leaves = Integer.highestOneBit(2 * order.length + 1);
    bitsOfSet = new long[plant.machineSetCount()];
    for (int set = 0; set < bitsOfSet.length; set++) {
      bitsOfSet[set] =
          Arrays.stream(plant.machinesOfSet(set).toLongArray())
              .reduce(0, (one, other) -> one | other);
    }
    machineBits = new long[2 * leaves];
    smallest = new long[2 * leaves];
    shortest = new long[2 * leaves];
    longestStay = new long[2 * leaves];
    Arrays.fill(smallest, FAR);
    Arrays.fill(shortest, FAR);
  }

  int positionOf(int job) {
    return position[job];
  }

  void add(int job) {
    set(
        job,
        bitsOfSet[plant.machineSet[job]],
        plant.size[job],
        plant.length[job],
        plant.maxLength[job]);
  }

  void remove(int job) {
    set(job, 0, FAR, FAR, 0);
  }

  /**
   * The first waiting job in a range of positions that a machine may run, or {@link #NONE}.
   *
   * @param batch that the job must fit into, if any. Its family is not looked at.
   */
  int first(int from, int to, int machine, @Nullable JobGroup batch) {
    long room = plant.capacity[machine] - (batch == null ? 0 : batch.size);
    long stay = batch == null ? FAR : batch.maxLength;
    long length = batch == null ? 0 : batch.length;
    int node = from == 0 ? 1 : leaves + from;
    while (true) {
      if ((machineBits[node] & (1L << machine)) != 0
          && smallest[node] <= room
          && shortest[node] <= stay
          && longestStay[node] >= length) {
        if (node < leaves) {
          node = 2 * node;
          continue;
        } else if (node - leaves < to && plant.mayRun(machine, order[node - leaves])) {
          return order[node - leaves];
        }
      }
      // On to the largest subtree that begins just after this one.
      node = (node + 1) >> Integer.numberOfTrailingZeros(node + 1);
      if (node == 1 || node * (leaves / Integer.highestOneBit(node)) - leaves >= to) {
        return NONE;
      }
    }
  }

  private void set(int job, long bits, long size, long length, long stay) {
    int node = leaves + position[job];
    machineBits[node] = bits;
    smallest[node] = size;
    shortest[node] = length;
    longestStay[node] = stay;
    for (node /= 2; node > 0; node /= 2) {
      machineBits[node] = machineBits[2 * node] | machineBits[2 * node + 1];
      smallest[node] = Math.min(smallest[2 * node], smallest[2 * node + 1]);
      shortest[node] = Math.min(shortest[2 * node], shortest[2 * node + 1]);
      longestStay[node] = Math.max(longestStay[2 * node], longestStay[2 * node + 1]);
    }
  }
}
