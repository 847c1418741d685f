package dev.ovenbird.solver.bound;

import dev.ovenbird.model.Downtime;
import dev.ovenbird.model.Machine;
import dev.ovenbird.solver.plant.PlantColumns;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How much of a stretch of time one machine could at most spend on set-ups and batches. */
final class WorkingTime {

  /** Shifts further off than this are not looked at, which only weakens a bound. */
  private static final int MAX_SHIFT_DAYS = 4000;

  private final long ready;
  private final long[] idleStart;
  private final long[] idleEnd;

  /** The length of the idle stretches before each. */
  private final long[] idleBefore;

  /**
   * @param until shifts are looked at up to this time
   * @param longestJob a batch loaded at the end of a shift runs on for at most so long
   */
  WorkingTime(PlantColumns plant, int number, long until, long longestJob) {
    Machine machine = plant.instance.equipment().machines().get(number);
    ready = machine.ready();
    List<Downtime> idle = new ArrayList<>(machine.downtime());
    if (machine.shifts().isPresent()) {
      long day = Duration.ofDays(1).dividedBy(machine.shifts().get().tick());
      long longestSetup = plant.setups.longest();
      for (Downtime closed :
          plant.calendar[number].outsideShifts(
              ready, Math.min(until, ready + MAX_SHIFT_DAYS * day))) {
        // A set-up as long as the closed hours could span them.
        if (closed.end() - closed.start() > Math.max(longestJob, longestSetup)) {
          idle.add(new Downtime(closed.start() + longestJob, closed.end()));
        }
      }
    }
    List<Downtime> merged = machine.withDowntime(idle).downtime();
    idleStart = merged.stream().mapToLong(Downtime::start).toArray();
    idleEnd = merged.stream().mapToLong(Downtime::end).toArray();
    idleBefore = new long[merged.size() + 1];
    for (int i = 0; i < merged.size(); i++) {
      idleBefore[i + 1] = idleBefore[i] + idleEnd[i] - idleStart[i];
    }
  }

  long between(long from, long until) {
    long begin = Math.max(from, ready);
    return until <= begin ? 0 : until - begin - (idleUpTo(until) - idleUpTo(begin));
  }

  private long idleUpTo(long time) {
    int found = Arrays.binarySearch(idleEnd, time);
    int ended = found >= 0 ? found + 1 : -found - 1;
    return idleBefore[ended] + (ended < idleEnd.length ? Math.max(0, time - idleStart[ended]) : 0);
  }
}
