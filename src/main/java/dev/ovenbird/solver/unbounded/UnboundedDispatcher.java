package dev.ovenbird.solver.unbounded;

import dev.ovenbird.solver.core.MachineEventQueue;
import java.util.Arrays;
import java.util.BitSet;

/** The shop-floor rule on unbounded machines, where it takes linear time. */
public final class UnboundedDispatcher {

  private static final int NONE = -1;

  private final JobColumns problem;
  private final BatchColumns batches = new BatchColumns();
  private final int[] batchOf;
  private final MachineEventQueue busyUntil;
  private final BitSet freeMachines = new BitSet();
  private final BitSet waitingLevels = new BitSet();

  /** The waiting jobs of each level, as a linked list. */
  private final int[] firstWaiting;

  private final int[] nextWaiting;

  private UnboundedDispatcher(JobColumns problem) {
    this.problem = problem;
    batchOf = new int[problem.size];
    busyUntil = new MachineEventQueue(problem.ready);
    firstWaiting = new int[problem.machines];
    nextWaiting = new int[problem.size];
    Arrays.fill(firstWaiting, NONE);
  }

  public static Schedule schedule(JobColumns problem) {
    return new UnboundedDispatcher(problem).run();
  }

  private Schedule run() {
    int arrived = 0;
    while (arrived < problem.size || !waitingLevels.isEmpty()) {
      long now = busyUntil.nextTime();
      if (arrived < problem.size && problem.release[arrived] < now) {
        now = problem.release[arrived];
      }
      for (; arrived < problem.size && problem.release[arrived] == now; arrived++) {
        int level = problem.level[arrived];
        if (firstWaiting[level] == NONE) {
          waitingLevels.set(level);
        }
        nextWaiting[arrived] = firstWaiting[level];
        firstWaiting[level] = arrived;
      }
      while (busyUntil.nextTime() == now) {
        freeMachines.set(busyUntil.nextMachine());
        busyUntil.set(busyUntil.nextMachine(), MachineEventQueue.NEVER);
      }
      loadFreeMachines(now);
    }
    return new Schedule(problem, batches, batchOf);
  }

  private void loadFreeMachines(long now) {
    while (!freeMachines.isEmpty() && !waitingLevels.isEmpty()) {
      int level = waitingLevels.nextSetBit(0);
      int machine = freeMachines.nextSetBit(level);
      if (machine == NONE) {
        return;
      }
      long longest = 0;
      for (; level != NONE && level <= machine; level = waitingLevels.nextSetBit(level)) {
        for (int job = firstWaiting[level]; job != NONE; job = nextWaiting[job]) {
          batchOf[job] = batches.size;
          longest = problem.length[job] > longest ? problem.length[job] : longest;
        }
        firstWaiting[level] = NONE;
        waitingLevels.clear(level);
      }
      batches.add(machine, now, now + longest);
      freeMachines.clear(machine);
      busyUntil.set(machine, now + longest);
    }
  }
}
