package dev.ovenbird.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Looks for better plans by local search. It aims a little below the best objective, so that a few
 * jobs are missed, and keeps repacking a stretch of one machine around a missed job. A job gains
 * weight for as long as it is missed, until it pushes lighter ones out.
 */
final class Repairer {

  private static final int MOST_NEIGHBOURS = 2;

  private static final long LEAST_PATIENCE = 200_000;

  private record Slot(long start, long end) {}

  private final JobIndex index;
  private final Problem jobs;
  private final Progress progress;
  private final Dice dice = new Dice();
  private final Packer packer = new Packer();
  private final List<List<Slot>> slots = new ArrayList<>();
  private final long[] weight;
  private final long[] nobody;

  /** How many batches serve each job within the target. */
  private Tally servers;

  private long target = Long.MAX_VALUE;

  /** How far below the best objective it aims. Halves when that takes too long. */
  private long stride;

  private long giveUpAt;

  /** How many batches on each side may be repacked too. Fewer while the packer overflows. */
  private int neighbours = MOST_NEIGHBOURS;

  Repairer(JobIndex index, Progress progress) {
    this.index = index;
    this.jobs = index.jobs;
    this.progress = progress;
    weight = new long[jobs.size];
    nobody = Bits.none(jobs.size);
    servers = new Tally(index.words);
    stride = (progress.toBeat() - progress.bound()) / 4;
    Arrays.fill(weight, 1);
    for (int machine = 0; machine < jobs.machines; machine++) {
      slots.add(new ArrayList<>());
    }
  }

  /** Works for about so many steps, and offers each better schedule that it finds. */
  void work(long effort) {
    Budget budget = progress.budget;
    long stopAt = budget.steps() + effort;
    while (budget.steps() < stopAt && progress.open()) {
      if (budget.steps() > giveUpAt && giveUpAt > 0) {
        stride /= 2;
        restart();
      } else if (target >= progress.toBeat() || target < progress.bound()) {
        restart();
      } else {
        move();
      }
    }
  }

  /** For each job, how long it has been missed. */
  long[] difficulty() {
    return weight;
  }

  /** Goes back to the best schedule, with a new target and half the weights. */
  private void restart() {
    for (int job = 0; job < weight.length; job++) {
      weight[job] = (weight[job] + 1) / 2;
    }
    stride = Math.min(stride, (progress.toBeat() - progress.bound()) / 4);
    target = Math.max(progress.toBeat() - 1 - stride, progress.objectiveWanted());
    target = Math.min(target, progress.toBeat() - 1);
    servers = new Tally(index.words);
    for (List<Slot> machine : slots) {
      machine.clear();
    }
    Timetable best = progress.timetable();
    for (int batch = 0; batch < best.size && progress.budget.remains(); batch++) {
      int machine = best.machine[batch];
      slots.get(machine).add(open(machine, best.start[batch], best.end[batch]));
    }
    giveUpAt = progress.budget.steps() + LEAST_PATIENCE + progress.budget.steps() / 4;
  }

  private void move() {
    long[] unserved = Bits.all(jobs.size);
    servers.keepAbsent(unserved);
    int[] missed = Bits.rows(unserved);
    if (missed.length == 0) {
      progress.offer(Schedule.expand(jobs, timetable()));
      progress.budget.spend(4L * jobs.size + jobs.machines);
      stride += stride / 4 + 1;
      return;
    }
    for (int job : missed) {
      weight[job]++;
    }
    int job = missed[dice.below(missed.length)];
    long play = target - jobs.tail[job] - jobs.length[job] - jobs.release[job];
    long start = jobs.release[job] + dice.below(play + 1);
    int machine = jobs.level[job] + dice.below(jobs.machines - jobs.level[job]);
    repackAround(machine, start, start + jobs.length[job]);
    progress.budget.spend(30 + 2L * index.words + missed.length / 2);
  }

  private void repackAround(int machine, long start, long end) {
    List<Slot> lane = slots.get(machine);
    int first = 0;
    while (first < lane.size() && lane.get(first).end() <= start) {
      first++;
    }
    int last = first;
    while (last < lane.size() && lane.get(last).start() < end) {
      last++;
    }
    progress.budget.spend(last / 4);
    first = Math.max(0, first - dice.below(neighbours + 1));
    last = Math.min(lane.size(), last + dice.below(neighbours + 1));
    long from = first == 0 ? jobs.ready[machine] : lane.get(first - 1).end();
    long to = last == lane.size() ? JobIndex.FAR : lane.get(last).start();
    List<Slot> stretch = lane.subList(first, last);
    for (Slot slot : stretch) {
      servers.replace(served(machine, slot.start(), slot.end()), nobody);
    }
    stretch.clear();
    loadPacker(machine, from, to);
    for (Packer.Run run = packer.pack(from); run.before() != null; run = run.before()) {
      // Growing into idle time may serve jobs twice, which frees their other batch.
      long room = Math.min(to, packer.deadline(run)) - run.end();
      to = run.start() + dice.below(room + 1);
      lane.add(first, open(machine, to, run.end() + room));
    }
    progress.budget.spend(packer.steps());
  }

  /** Gives the packer the heaviest of the unserved jobs that fit between two times. */
  private void loadPacker(int machine, long from, long to) {
    long[] fitting = index.fitting(machine, from, to, target);
    servers.keepAbsent(fitting);
    int[] rows = Bits.rows(fitting);
    progress.budget.spend(index.queryCost + 6L * rows.length);
    if (rows.length > Packer.MOST_JOBS) {
      int[] byWeight = Rows.pick(rows, Rows.sortedBy(Rows.pick(weight, rows)));
      rows = Arrays.copyOfRange(byWeight, rows.length - Packer.MOST_JOBS, rows.length);
      neighbours = Math.max(0, neighbours - 1);
    } else {
      neighbours = Math.min(MOST_NEIGHBOURS, neighbours + 1);
    }
    packer.clear();
    for (int job : Rows.pick(rows, Rows.sortedBy(Rows.pick(jobs.length, rows)))) {
      packer.add(
          Math.max(from, jobs.release[job]),
          jobs.length[job],
          Math.min(to, target - jobs.tail[job]),
          weight[job] * (256 + dice.below(32)));
    }
  }

  private Slot open(int machine, long start, long end) {
    servers.replace(nobody, served(machine, start, end));
    return new Slot(start, end);
  }

  private long[] served(int machine, long start, long end) {
    progress.budget.spend(index.queryCost);
    return index.served(machine, start, end, target);
  }

  private Timetable timetable() {
    Timetable timetable = new Timetable();
    for (int machine = 0; machine < jobs.machines; machine++) {
      for (Slot slot : slots.get(machine)) {
        timetable.add(machine, slot.start(), slot.end());
      }
    }
    return timetable;
  }
}
