package dev.ovenbird.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Decides whether an objective can be met, by placing one job after another. */
final class Backtracker {

  private final Problem jobs;
  private final Progress progress;
  private final Lane[] lanes;
  private final boolean[] twinOfPrevious;
  private final int[][] counts;
  private final int[] total;
  private final long[] deadline;
  private final float[] weight;
  private final boolean[] touched;
  private final List<Choice> path = new ArrayList<>();
  private long seed = 1;

  private static final class Choice {
    int job;
    long[] options = new long[0];
    int next;
    int machine;
    int place;
    long release;
    long length;
    long deadline;
  }

  Backtracker(Problem jobs, Progress progress) {
    this.jobs = jobs;
    this.progress = progress;
    lanes = new Lane[jobs.machines];
    twinOfPrevious = new boolean[jobs.machines];
    for (int machine = 0; machine < lanes.length; machine++) {
      lanes[machine] = new Lane(jobs.ready[machine]);
      twinOfPrevious[machine] = machine > 0 && jobs.ready[machine] == jobs.ready[machine - 1];
    }
    for (int level : jobs.level) {
      twinOfPrevious[level] = false;
    }
    counts = new int[jobs.machines][jobs.size];
    total = new int[jobs.size];
    deadline = new long[jobs.size];
    weight = new float[jobs.size];
    touched = new boolean[jobs.size];
    Arrays.fill(weight, 1);
  }

  Verdict decide(long target, long effort) {
    for (int job = 0; job < jobs.size; job++) {
      deadline[job] = target - jobs.tail[job];
    }
    long stopAt = progress.steps() + effort;
    for (long failures = 30; ; failures += failures / 2) {
      Verdict verdict = descend(failures);
      if (verdict != Verdict.UNKNOWN || progress.stopped() || progress.steps() > stopAt) {
        return verdict;
      }
    }
  }

  private Verdict descend(long failures) {
    path.clear();
    Arrays.fill(touched, false);
    for (int machine = 0; machine < lanes.length; machine++) {
      lanes[machine].clear();
      recount(machine);
    }
    long left = failures;
    while (!progress.stopped()) {
      int job = mostConstrained();
      if (job < 0) {
        return Verdict.FEASIBLE;
      }
      touched[job] = true;
      if (total[job] == 0) {
        weight[job]++;
        if (--left < 0) {
          break;
        }
      }
      Choice choice = choiceFor(job);
      while (choice.next == choice.options.length) {
        if (path.isEmpty()) {
          return Verdict.INFEASIBLE;
        }
        choice = path.remove(path.size() - 1);
        undo(choice);
      }
      apply(choice);
      path.add(choice);
    }
    return Verdict.UNKNOWN;
  }

  private int mostConstrained() {
    int best = -1;
    float least = Float.MAX_VALUE;
    for (int job = 0; job < total.length; job++) {
      if (total[job] < Lane.RIDES_FREE) {
        float score = (total[job] + 1e-3f) / weight[job];
        if (total[job] == 0) {
          return job;
        }
        if (score < least || (score == least && jobs.length[job] > jobs.length[best])) {
          least = score;
          best = job;
        }
      }
    }
    return best;
  }

  private Choice choiceFor(int job) {
    int[] found = new int[total[job]];
    int[] machines = new int[total[job]];
    long[] cost = new long[total[job]];
    int count = 0;
    long r = jobs.release[job];
    long p = jobs.length[job];
    for (int machine = jobs.level[job]; machine < lanes.length; machine++) {
      Lane lane = lanes[machine];
      if (counts[machine][job] == 0
          || (lane.size == 0 && twinOfPrevious[machine] && lanes[machine - 1].size == 0)) {
        continue;
      }
      for (int place = 0; place <= 2 * lane.size; place++) {
        if (lane.slack(place, r, p, deadline[job]) >= 0) {
          seed = seed * 6364136223846793005L + 1442695040888963407L;
          long added = (place & 1) == 0 ? p : Math.max(0, p - lane.length[place >> 1]);
          cost[count] = added + (seed >>> 8) % (p / 4 + 1);
          machines[count] = machine;
          found[count++] = place;
        }
      }
    }
    Choice choice = new Choice();
    choice.job = job;
    choice.options = new long[count];
    int at = 0;
    for (int option : Rows.sortedBy(Arrays.copyOf(cost, count))) {
      choice.options[at++] = (long) machines[option] << 32 | found[option];
    }
    return choice;
  }

  private void apply(Choice choice) {
    long option = choice.options[choice.next++];
    choice.machine = (int) (option >> 32);
    choice.place = (int) option;
    Lane lane = lanes[choice.machine];
    if ((choice.place & 1) == 1) {
      choice.release = lane.release[choice.place >> 1];
      choice.length = lane.length[choice.place >> 1];
      choice.deadline = lane.deadline[choice.place >> 1];
    }
    lane.put(choice.place, jobs.release[choice.job], jobs.length[choice.job], deadline[choice.job]);
    recount(choice.machine);
  }

  private void undo(Choice choice) {
    Lane lane = lanes[choice.machine];
    if ((choice.place & 1) == 1) {
      lane.set(choice.place >> 1, choice.release, choice.length, choice.deadline);
    } else {
      lane.remove(choice.place >> 1);
    }
    recount(choice.machine);
  }

  private void recount(int machine) {
    int[] row = counts[machine];
    for (int job = 0; job < row.length; job++) {
      if (jobs.level[job] <= machine) {
        int count = lanes[machine].places(jobs.release[job], jobs.length[job], deadline[job]);
        total[job] += count - row[job];
        row[job] = count;
      }
    }
    progress.spend(10 + 2L * row.length);
  }

  Timetable timetable() {
    Timetable timetable = new Timetable();
    for (int machine = 0; machine < lanes.length; machine++) {
      Lane lane = lanes[machine];
      for (int k = 0; k < lane.size; k++) {
        timetable.add(machine, lane.freeAt[k + 1] - lane.length[k], lane.freeAt[k + 1]);
      }
    }
    return timetable;
  }

  Problem touched() {
    return jobs.select(Rows.marked(touched));
  }
}
