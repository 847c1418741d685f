package dev.ovenbird.solver.unbounded;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.core.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A plan as columns: the timetable, and the batch of each of a problem's jobs. */
public record Schedule(
    JobColumns problem,
    BatchColumns batches,
    @SuppressWarnings("ArrayRecordComponent") int[] batchOf) {

  /** Keeps {@link #reassigned} linear when jobs wait while very many batches pass them by. */
  private static final int MAX_BATCHES_TRIED = 4096;

  /** Reads a plan that is feasible for the problem. */
  public static Schedule of(JobColumns problem, Plan plan) {
    BatchColumns batches = problem.batchesOf(plan);
    Map<String, Integer> batchById = new HashMap<>(2 * problem.size);
    for (int batch = 0; batch < batches.size; batch++) {
      Integer index = batch;
      for (Job job : plan.batches().get(batch).jobs()) {
        batchById.put(job.id(), index);
      }
    }
    int[] batchOf = new int[problem.size];
    for (int job = 0; job < problem.size; job++) {
      batchOf[job] = batchById.getOrDefault(problem.jobs[job].id(), -1);
    }
    return new Schedule(problem, batches, batchOf);
  }

  /** Gives each job the earliest-ending batch that it fits. Each must fit some batch. */
  public static Schedule expand(JobColumns problem, BatchColumns timetable) {
    BatchColumns batches = timetable.inTimeOrder();
    int[] batchOf = new int[problem.size];
    int first = 0;
    for (int job = 0; job < problem.size; job++) {
      while (batches.start[first] < problem.release[job]) {
        first++;
      }
      batchOf[job] =
          batches.earliestFit(first, batches.size, problem.length[job], problem.level[job]);
    }
    return new Schedule(problem, batches, batchOf).tightened();
  }

  /**
   * Moves each job to the earliest-ending batch that it fits, as {@link #expand} would place it.
   * Null if every job is there already.
   */
  @Nullable Schedule reassigned() {
    int[] order = batches.timeOrder();
    int[] position = new int[order.length];
    for (int at = 0; at < order.length; at++) {
      position[order[at]] = at;
    }
    BatchColumns sorted = batches.inTimeOrder();
    int[] moved = Rows.pick(position, batchOf);
    boolean changed = false;
    int first = 0;
    for (int job = 0; job < problem.size; job++) {
      while (sorted.start[first] < problem.release[job]) {
        first++;
      }
      int to = sorted.size - first < MAX_BATCHES_TRIED ? sorted.size : first + MAX_BATCHES_TRIED;
      int fit = sorted.earliestFit(first, to, problem.length[job], problem.level[job]);
      if (fit >= 0 && fit != moved[job] && sorted.end[fit] <= sorted.end[moved[job]]) {
        moved[job] = fit;
        changed = true;
      }
    }
    return changed ? new Schedule(problem, sorted, moved).tightened() : null;
  }

  public long objective() {
    long[] tail = problem.tail;
    long[] end = batches.end;
    long worst = Long.MIN_VALUE;
    for (int job = 0; job < batchOf.length; job++) {
      long value = end[batchOf[job]] + tail[job];
      worst = value > worst ? value : worst;
    }
    return worst;
  }

  /** Weighted by late costs. It means nothing without due dates. */
  public double tardiness() {
    double sum = 0;
    for (int job = 0; job < batchOf.length; job++) {
      long lateness = batches.end[batchOf[job]] + problem.tail[job];
      sum += lateness > 0 ? lateness * problem.jobs[job].lateCost() : 0;
    }
    return sum;
  }

  /** The jobs' completion times, summed. */
  public double completions() {
    return Arrays.stream(batchOf).mapToDouble(batch -> batches.end[batch]).sum();
  }

  /** Drops empty batches, shrinks the rest to their longest job and starts them when they can. */
  public Schedule tightened() {
    long[] release = new long[batches.size];
    long[] length = new long[batches.size];
    Arrays.fill(release, -1);
    for (int job = 0; job < batchOf.length; job++) {
      int batch = batchOf[job];
      release[batch] = problem.release[job];
      if (problem.length[job] > length[batch]) {
        length[batch] = problem.length[job];
      }
    }
    BatchColumns tight = new BatchColumns();
    int[] renumbered = new int[batches.size];
    long[] free = problem.ready.clone();
    for (int batch = 0; batch < batches.size; batch++) {
      if (release[batch] >= 0) {
        int machine = batches.machine[batch];
        long start = Math.max(free[machine], release[batch]);
        free[machine] = start + length[batch];
        renumbered[batch] = tight.add(machine, start, free[machine]);
      }
    }
    return new Schedule(problem, tight, Rows.pick(renumbered, batchOf));
  }

  public Plan toPlan() {
    int[] left = new int[batches.size];
    for (int batch : batchOf) {
      left[batch]++;
    }
    Job[][] members = new Job[batches.size][];
    for (int batch = 0; batch < batches.size; batch++) {
      members[batch] = new Job[left[batch]];
    }
    for (int job = batchOf.length - 1; job >= 0; job--) {
      members[batchOf[job]][--left[batchOf[job]]] = problem.jobs[job];
    }
    List<Batch> plan = new ArrayList<>(batches.size);
    for (int batch = 0; batch < batches.size; batch++) {
      plan.add(problem.batch(batches, batch, List.of(members[batch])));
    }
    return new Plan(plan);
  }
}
