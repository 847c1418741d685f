package dev.ovenbird.solver.bound;

import dev.ovenbird.solver.plant.PlantColumns;

/** One machine's calendar on a grid: whether something could start at any time within a slot. */
final class SlotCalendar {

  private final RelaxedTiming timing;
  private final int machine;
  private final TimeGrid grid;

  SlotCalendar(RelaxedTiming timing, int machine, TimeGrid grid) {
    this.timing = timing;
    this.machine = machine;
    this.grid = grid;
  }

  /**
   * For each slot, one entry for each pair of a set-up and a length: whether a batch of that length
   * could start in the slot after that set-up. Empty if the machine is always open.
   */
  boolean[] mayStart(long[] setups, long[] lengths) {
    PlantColumns plant = timing.plant;
    boolean[] table =
        new boolean[plant.calendar[machine].alwaysOpen() ? 0 : grid.slots() * setups.length];
    for (int pair = 0; pair < setups.length && table.length > 0; pair++) {
      for (int slot = 0; slot < grid.slots(); slot++) {
        slot =
            grid.slotOf(
                timing.firstOpening(machine, grid.timeOf(slot), setups[pair], lengths[pair]));
        if (slot < grid.slots()) {
          table[slot * setups.length + pair] = true;
        }
      }
    }
    return table;
  }
}
