package dev.ovenbird.solver.core;

/** At most one wake-up time per machine, earliest first; of equal times, the lowest machine's. */
public final class MachineEventQueue {

  public static final long NEVER = Long.MAX_VALUE;

  private final int leaves;
  private final long[] time;

  /** A tournament: each node holds the machine that wakes first below it. */
  private final int[] winner;

  /** Has each machine wake at its given time. */
  public MachineEventQueue(long[] times) {
    leaves = Integer.highestOneBit(2 * times.length - 1);
    time = new long[leaves];
    winner = new int[2 * leaves];
    for (int machine = 0; machine < leaves; machine++) {
      time[machine] = machine < times.length ? times[machine] : NEVER;
      winner[leaves + machine] = machine;
    }
    for (int node = leaves - 1; node > 0; node--) {
      updateWinner(node);
    }
  }

  public int nextMachine() {
    return winner[1];
  }

  public long nextTime() {
    return time[winner[1]];
  }

  public void set(int machine, long at) {
    time[machine] = at;
    for (int node = (leaves + machine) >> 1; node > 0; node >>= 1) {
      updateWinner(node);
    }
  }

  private void updateWinner(int node) {
    int left = winner[2 * node];
    int right = winner[2 * node + 1];
    winner[node] = time[right] < time[left] ? right : left;
  }
}
