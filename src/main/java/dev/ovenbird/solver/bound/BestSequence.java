package dev.ovenbird.solver.bound;

import dev.ovenbird.solver.plant.PlantColumns;
import java.util.Arrays;
import java.util.List;

/**
 * The sequence of batches with the highest total price that one machine could run, if a job might
 * be in any number of them. A dynamic program goes back through time; it knows set-ups and the
 * calendar.
 */
final class BestSequence {

  /** With more states than this among the jobs, set-ups between batches are taken as none. */
  private static final int MAX_STATES = 16;

  private static final int WAIT = -1;

  private final TimeGrid grid;
  private final int[] states;
  private final int rows;

  // By kind of batch.
  private final int[] slots;
  private final int[] row;

  /**
   * For each slot and kind, whether the calendar lets such a batch start. Empty if it always does.
   */
  private final boolean[] mayStart;

  /** In slots, between two rows. */
  private final int[][] gap;

  private final int[] firstSlot;

  /**
   * For each slot and row: the best price if the next batch is of that row and starts from then on.
   */
  private final double[] fromStart;

  /** For each slot and row: the best price if a batch of that row ends then. */
  private final double[] afterEnd;

  // What starts at each slot and row on the way to that price.
  private final int[] chosenKind;
  private final int[] chosenStretch;

  BestSequence(RelaxedTiming timing, int machine, TimeGrid grid, List<BatchKind> kinds) {
    PlantColumns plant = timing.plant;
    this.grid = grid;
    states = kinds.stream().mapToInt(BatchKind::state).distinct().sorted().toArray();
    boolean apart = states.length <= MAX_STATES;
    rows = apart ? Math.max(1, states.length) : 1;
    slots = kinds.stream().mapToInt(BatchKind::slots).toArray();
    row =
        kinds.stream()
            .mapToInt(kind -> apart ? Arrays.binarySearch(states, kind.state()) : 0)
            .toArray();
    gap = new int[rows][rows];
    firstSlot = new int[rows];
    int first = plant.setups.firstState(machine);
    for (int to = 0; to < rows; to++) {
      boolean known = apart && to < states.length;
      for (int from = 0; from < rows && known; from++) {
        gap[from][to] = grid.slotsIn(timing.leastGap(states[from], states[to]));
      }
      long start =
          known
              ? timing.earliestStart(machine, plant.ready[machine], first, states[to], 0, 0)
              : plant.ready[machine];
      firstSlot[to] = Math.max(0, grid.slotOf(start));
    }
    mayStart = new boolean[plant.calendar[machine].alwaysOpen() ? 0 : grid.slots() * kinds.size()];
    for (int kind = 0; kind < kinds.size() && mayStart.length > 0; kind++) {
      int state = kinds.get(kind).state();
      long setup = Math.min(timing.leastSetup(state), plant.setups.between(first, state));
      for (int slot = 0; slot < grid.slots(); slot++) {
        slot =
            grid.slotOf(
                timing.firstOpening(machine, grid.timeOf(slot), setup, slots[kind] * grid.width()));
        if (slot < grid.slots()) {
          mayStart[slot * slots.length + kind] = true;
        }
      }
    }
    fromStart = new double[(grid.slots() + 1) * rows];
    afterEnd = rows == 1 && gap[0][0] == 0 ? fromStart : new double[fromStart.length];
    chosenKind = new int[fromStart.length];
    chosenStretch = new int[fromStart.length];
  }

  /** The steps that {@link #solve} takes. */
  long cost() {
    return grid.slots() * (4L + slots.length + (long) rows * rows) / 8;
  }

  /** The best total price, given the best batches. */
  @SuppressWarnings("ReferenceEquality") // The two tables are one where no set-ups lie between.
  double solve(BestBatches batches) {
    int kinds = slots.length;
    double[] price = new double[kinds];
    int[] stretch = new int[kinds];
    int next = 0;
    for (int slot = grid.slots() - 1; slot >= 0; slot--) {
      for (;
          next < batches.stretches.length && batches.stretches[next].lastSlot() >= slot;
          next++) {
        BestBatches.Stretch entered = batches.stretches[next];
        stretch[entered.kind()] = entered.number();
        price[entered.kind()] = batches.price[entered.number()];
      }
      int here = slot * rows;
      for (int each = 0; each < rows; each++) {
        fromStart[here + each] = fromStart[here + rows + each];
        chosenKind[here + each] = WAIT;
      }
      for (int kind = 0; kind < kinds; kind++) {
        if (price[kind] > 0 && (mayStart.length == 0 || mayStart[slot * kinds + kind])) {
          int at = here + row[kind];
          double total = price[kind] + afterEnd[at + slots[kind] * rows];
          if (total > fromStart[at]) {
            fromStart[at] = total;
            chosenKind[at] = kind;
            chosenStretch[at] = stretch[kind];
          }
        }
      }
      for (int from = 0; from < rows && afterEnd != fromStart; from++) {
        afterEnd[here + from] = fromStart[bestCell(slot, gap[from])];
      }
    }
    return fromStart[bestCell(0, firstSlot)];
  }

  /**
   * After {@link #solve}, adds to the count of each job for each time that it is in the sequence.
   */
  void count(BestBatches batches, int times, double[] counts) {
    for (int at = bestCell(0, firstSlot); fromStart[at] > 0; ) {
      int kind = chosenKind[at];
      if (kind == WAIT) {
        at += rows;
      } else {
        batches.count(chosenStretch[at], times, counts);
        at = bestCell(at / rows + slots[kind], gap[row[kind]]);
      }
    }
  }

  /** After {@link #solve}, the most that the machine could still earn from a time and state on. */
  double bestFrom(long free, int state) {
    int slot = Math.max(0, grid.slotOf(free));
    int found = Arrays.binarySearch(states, state);
    return found >= 0 && states.length == rows && free >= grid.origin()
        ? afterEnd[slot * rows + found]
        : fromStart[bestCell(slot, new int[rows])];
  }

  /** Of the cells that lie so many slots on in each row, the one with the best price. */
  private int bestCell(int slot, int[] offsets) {
    int best = Math.min(grid.slots(), slot + offsets[0]) * rows;
    for (int to = 1; to < rows; to++) {
      int cell = Math.min(grid.slots(), slot + offsets[to]) * rows + to;
      best = fromStart[cell] > fromStart[best] ? cell : best;
    }
    return best;
  }
}
