package dev.ovenbird.solver.unbounded;

import dev.ovenbird.solver.core.MachineEventQueue;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Ends needless waiting. Sweeps through time: a planned batch starts as soon as it can and takes
 * along waiting jobs that fit, and a machine that would stand idle runs waiting jobs first. A job
 * moves only if it then ends earlier, and no batch moves later or to another machine.
 */
public final class GapFiller {

  private static final int NONE = -1;

  /** No sweep starts after this much work. Far more than a live line's plan needs to settle. */
  private static final long MAX_WORK = 4_000_000;

  /** The same for a solve that has been told to end. A million jobs then get one sweep. */
  private static final long MAX_WORK_IN_HASTE = 1_000_000;

  private final JobColumns problem;
  private final BatchColumns planned;
  private final int[] plannedBatchOf;
  private final BatchColumns batches = new BatchColumns();
  private final int[] batchOf;
  private final WaitingJobs waiting;
  private final MachineEventQueue wakeUps;
  private final BitSet idle = new BitSet();

  // Linked lists: each machine's planned batches in order, and each batch's jobs, latest first.
  private final int[] firstBatch;
  private final int[] nextBatch;
  private final int[] firstJob;
  private final int[] nextJob;

  /** For an idle machine, when its next planned batch can start. */
  private final long[] idleUntil;

  private int arrived;
  private int started;
  private boolean changed;

  private GapFiller(Schedule schedule) {
    problem = schedule.problem();
    planned = schedule.batches();
    plannedBatchOf = schedule.batchOf();
    batchOf = new int[problem.size];
    waiting = new WaitingJobs(problem);
    wakeUps = new MachineEventQueue(problem.ready);
    idleUntil = new long[problem.machines];
    firstBatch = new int[problem.machines];
    nextBatch = link(planned.machine, planned.size, firstBatch, false);
    firstJob = new int[planned.size];
    nextJob = link(plannedBatchOf, problem.size, firstJob, true);
  }

  /**
   * Sweeps until nothing changes and each job is in the earliest-ending batch that it fits. So
   * filling the result again leaves it as it is, and its timetable alone tells where each job is.
   */
  public static Schedule fill(Schedule schedule) {
    return fill(schedule, MAX_WORK);
  }

  /** As {@link #fill}, but it gives up sooner on a very large schedule. */
  public static Schedule fillQuickly(Schedule schedule) {
    return fill(schedule, MAX_WORK_IN_HASTE);
  }

  private static Schedule fill(Schedule schedule, long maxWork) {
    Schedule filled = schedule;
    long work = 0;
    while (work < maxWork) {
      GapFiller filler = new GapFiller(filled);
      filled = filler.sweep();
      work += 2L * filled.problem().size + filler.waiting.searches();
      if (!filler.changed && work < maxWork) {
        Schedule reassigned = filled.reassigned();
        if (reassigned == null) {
          break;
        }
        filled = reassigned;
      }
    }
    return filled;
  }

  private static int[] link(int[] owner, int count, int[] first, boolean lastFirst) {
    int[] next = new int[count];
    Arrays.fill(first, NONE);
    for (int i = 0; i < count; i++) {
      int item = lastFirst ? i : count - 1 - i;
      next[item] = first[owner[item]];
      first[owner[item]] = item;
    }
    return next;
  }

  private Schedule sweep() {
    while (started < problem.size) {
      long now = wakeUps.nextTime();
      if (arrived < problem.size && problem.release[arrived] < now && !idle.isEmpty()) {
        now = problem.release[arrived];
      }
      int fresh = arrived;
      while (arrived < problem.size && problem.release[arrived] <= now) {
        arrived++;
      }
      while (wakeUps.nextTime() == now) {
        wake(wakeUps.nextMachine(), now);
      }
      offerToIdleMachines(fresh, now);
    }
    return new Schedule(problem, batches, batchOf);
  }

  /** Starts the machine's next planned batch if it can start, and otherwise fills the gap. */
  private void wake(int machine, long now) {
    idle.clear(machine);
    int batch = firstBatch[machine];
    while (batch != NONE && latestWaitingJob(batch) == NONE) {
      batch = nextBatch[batch];
    }
    firstBatch[machine] = batch;
    idleUntil[machine] = batch == NONE ? MachineEventQueue.NEVER : problem.release[firstJob[batch]];
    if (idleUntil[machine] <= now) {
      startPlanned(batch, machine, now);
    } else if (!fillGap(machine, 0, now)) {
      idle.set(machine);
      wakeUps.set(machine, idleUntil[machine]);
    }
  }

  private int latestWaitingJob(int batch) {
    while (firstJob[batch] != NONE && !waiting.contains(firstJob[batch])) {
      firstJob[batch] = nextJob[firstJob[batch]];
    }
    return firstJob[batch];
  }

  /** A gap only shrinks, so an idle machine need look at no job that it has turned down. */
  private void offerToIdleMachines(int fresh, long now) {
    int lowestLevel = problem.machines;
    for (int job = fresh; job < arrived; job++) {
      if (problem.level[job] < lowestLevel && gains(job, now + problem.length[job])) {
        lowestLevel = problem.level[job];
      }
    }
    int from = fresh;
    for (int machine = idle.nextSetBit(lowestLevel);
        machine != NONE && from < arrived;
        machine = idle.nextSetBit(machine + 1)) {
      if (fillGap(machine, from, now)) {
        idle.clear(machine);
      }
      while (from < arrived && !gains(from, now + problem.length[from])) {
        from++;
      }
    }
  }

  private void startPlanned(int batch, int machine, long now) {
    long length = 0;
    for (int job = firstJob[batch]; job != NONE; job = nextJob[job]) {
      if (waiting.contains(job)) {
        length = problem.length[job] > length ? problem.length[job] : length;
        load(job);
      }
    }
    changed |= now != planned.start[batch] || now + length != planned.end[batch];
    start(machine, now, length, waiting.find(0, arrived, machine, length));
  }

  private boolean fillGap(int machine, int from, long now) {
    int candidates = waiting.find(from, arrived, machine, idleUntil[machine] - now);
    long length = NONE;
    for (int i = 0; i < candidates; i++) {
      int job = waiting.found[i];
      if (problem.length[job] > length && gains(job, now + problem.length[job])) {
        length = problem.length[job];
      }
    }
    if (length != NONE) {
      start(machine, now, length, candidates);
    }
    return length != NONE;
  }

  /** Starts a batch, with those of the jobs just found that it serves better. */
  private void start(int machine, long now, long length, int candidates) {
    for (int i = 0; i < candidates; i++) {
      int job = waiting.found[i];
      if (problem.length[job] <= length && gains(job, now + length)) {
        load(job);
        changed = true;
      }
    }
    batches.add(machine, now, now + length);
    wakeUps.set(machine, now + length);
  }

  private boolean gains(int job, long end) {
    return end < planned.end[plannedBatchOf[job]] && waiting.contains(job);
  }

  private void load(int job) {
    waiting.remove(job);
    batchOf[job] = batches.size;
    started++;
  }
}
