package dev.ovenbird.solver;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node of the search: the lanes so far, and how many places each job has among them.
 *
 * <p>Machines with one ready time form a group, whose lanes get their machines only at the end. So
 * the search opens "another lane" once, where it would try each idle machine in turn. Each group
 * shows one empty lane while it has a machine to spare.
 */
final class Floor {

  private final Lane.Context context;

  /** The machines of each group, rising. */
  private final int[][] groups;

  final Lane[] lanes;
  final Tally tally;

  private Floor(Lane.Context context, int[][] groups, Lane[] lanes, Tally tally) {
    this.context = context;
    this.groups = groups;
    this.lanes = lanes;
    this.tally = tally;
  }

  static Floor empty(Lane.Context context) {
    long[] ready = context.index.jobs.ready;
    int[] byReady = Rows.sortedBy(ready);
    int[][] groups = new int[ready.length][];
    Lane[] lanes = new Lane[ready.length];
    Tally tally = new Tally(context.index.words);
    int count = 0;
    int from = 0;
    for (int to = 1; to <= ready.length; to++) {
      if (to == ready.length || ready[byReady[to]] != ready[byReady[from]]) {
        groups[count] = Arrays.copyOfRange(byReady, from, to);
        lanes[count] = Lane.empty(context, tally, count, byReady[from], byReady[to - 1]);
        count++;
        from = to;
      }
    }
    context.steps += 10 + ready.length;
    return new Floor(context, groups, resized(lanes, count), tally);
  }

  /** Those of the given jobs that ride in no batch as it is timed. */
  long[] unserved(long[] wanted) {
    long[] jobs = Bits.copy(wanted);
    context.steps += lanes.length * (8L + jobs.length) / 16;
    for (Lane lane : lanes) {
      Bits.removeAll(jobs, lane.riders);
    }
    return jobs;
  }

  /** The floor with a job put in a place, or null if that repeats what has been refuted. */
  @Nullable Floor with(int laneIndex, int place, int job) {
    Lane lane = lanes[laneIndex];
    int[] machines = groups[lane.group];
    int level = context.index.jobs.level[job];
    int needs = level <= lane.needs ? lane.needs : machines[rank(machines, level)];
    context.steps += 10 + lanes.length / 4;
    Tally newTally = tally.copy();
    Lane changed = lane.with(context, newTally, place, job, needs);
    if (changed == null) {
      return null;
    }
    boolean spare = lane.isEmpty() && lanesIn(lane.group) < machines.length;
    Lane[] newLanes = resized(lanes, lanes.length + (spare ? 1 : 0));
    newLanes[laneIndex] = changed;
    if (spare) {
      newLanes[lanes.length] = lane;
      newTally.replace(context.nobody, lane.places[0].takers);
    }
    Floor floor = new Floor(context, groups, newLanes, newTally);
    if (needs != lane.needs) {
      floor.limitReach(lane.group);
    }
    return floor;
  }

  /** Gives each lane a machine, and each batch its earliest start. */
  Timetable timetable() {
    long[] needs = new long[lanes.length];
    for (int i = 0; i < lanes.length; i++) {
      needs[i] = lanes[i].needs;
    }
    Timetable timetable = new Timetable();
    int[] nextRank = new int[groups.length];
    for (int i : Rows.sortedBy(needs)) {
      Lane lane = lanes[i];
      if (!lane.isEmpty()) {
        int rank = Math.max(nextRank[lane.group], rank(groups[lane.group], lane.needs));
        nextRank[lane.group] = rank + 1;
        for (int at = 1; at < lane.places.length; at += 2) {
          Lane.Place batch = lane.places[at];
          timetable.add(groups[lane.group][rank], batch.from, batch.from + batch.length);
        }
      }
    }
    return timetable;
  }

  /** Where the lanes that need a machine or better fill all those, no other lane can reach them. */
  private void limitReach(int group) {
    int[] machines = groups[group];
    int[] needing = new int[machines.length];
    for (Lane lane : lanes) {
      if (lane.group == group) {
        needing[rank(machines, lane.needs)]++;
      }
    }
    int[] reach = new int[machines.length];
    int top = machines.length - 1;
    int taken = 0;
    for (int rank = top; rank >= 0; rank--) {
      reach[rank] = machines[top];
      taken += needing[rank];
      if (taken == machines.length - rank) {
        top = rank - 1;
      }
    }
    for (int i = 0; i < lanes.length; i++) {
      if (lanes[i].group == group) {
        int newReach = reach[rank(machines, lanes[i].needs)];
        if (newReach != lanes[i].reach) {
          lanes[i] = lanes[i].reaching(context, tally, newReach);
        }
      }
    }
    context.steps += machines.length / 2 + lanes.length;
  }

  private int lanesIn(int group) {
    int count = 0;
    for (Lane lane : lanes) {
      count += lane.group == group ? 1 : 0;
    }
    return count;
  }

  /** The position of the first machine that is capable enough for a level. */
  private static int rank(int[] machines, int level) {
    int found = Arrays.binarySearch(machines, level);
    return found >= 0 ? found : -found - 1;
  }

  private static Lane[] resized(Lane[] lanes, int length) {
    Lane[] resized = new Lane[length];
    System.arraycopy(lanes, 0, resized, 0, Math.min(length, lanes.length));
    return resized;
  }
}
