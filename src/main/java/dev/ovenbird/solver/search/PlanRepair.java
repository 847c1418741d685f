package dev.ovenbird.solver.search;

import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Rows;
import dev.ovenbird.solver.core.SeededRandom;
import dev.ovenbird.solver.core.Verdict;
import dev.ovenbird.solver.unbounded.BatchColumns;
import dev.ovenbird.solver.unbounded.JobColumns;
import dev.ovenbird.solver.unbounded.Schedule;
import dev.ovenbird.solver.unbounded.SolveState;
import java.util.Arrays;

/**
 * Looks for a better plan of nearly the same shape as the best. It keeps the order of most batches,
 * each with just one of its jobs, and has a {@link Backtracker} place all other jobs again. That
 * moves whole chains of batches on several machines at once, which the {@link LocalSearch} cannot.
 */
final class PlanRepair {
  private static final int NO_JOB = -1;
  private static final int MAX_DEAD_ENDS = 30;
  private static final int MAX_BATCHES_DROPPED = 4;

  private final JobColumns jobs;
  private final SolveState state;
  private final Budget budget;
  private final Backtracker backtracker;
  private final SeededRandom random = new SeededRandom();
  private BatchColumns lastSeen;
  private Schedule best;
  private long objective;

  /** It aims up to this far below the best objective. */
  private long stride = 1;

  /** Negative after an attempt that took more than was left of its turn. */
  private long stepsLeft;

  PlanRepair(FitIndex index, SolveState state) {
    this.jobs = index.jobs;
    this.state = state;
    budget = state.budget;
    backtracker = new Backtracker(index, budget);
    lastSeen = state.timetable();
    best = Schedule.expand(jobs, lastSeen);
    objective = best.objective();
  }

  /** Works for about so many steps, and offers each better schedule that it finds. */
  void work(long effort) {
    stepsLeft += effort;
    while (stepsLeft > 0 && state.open()) {
      long before = budget.steps();
      if (state.timetable() != lastSeen) {
        lastSeen = state.timetable();
        adopt(lastSeen);
      }
      attempt();
      stepsLeft -= budget.steps() - before;
    }
  }

  private void adopt(BatchColumns timetable) {
    best = Schedule.expand(jobs, timetable);
    objective = best.objective();
    budget.spend(4L * jobs.size);
  }

  private void attempt() {
    int[] kept = oneLongestJobOfEachBatch();
    int[] nearestFirst = batchesAround(random.below(kept.length));
    int dropped = Math.min(kept.length, 1 + random.below(MAX_BATCHES_DROPPED));
    for (int rank = 0; rank < dropped; rank++) {
      kept[nearestFirst[rank]] = NO_JOB;
    }
    long target = Math.max(state.bound(), objective - 1 - random.below(stride));
    if (backtracker.complete(target, best.batches().machine, kept, MAX_DEAD_ENDS)
        == Verdict.FEASIBLE) {
      adopt(backtracker.timetable());
      state.offer(best);
      stride = Math.min(2 * stride + 1, objective - state.bound() + 1);
    } else {
      stride = Math.max(1, stride - stride / 8 - 1);
    }
  }

  private int[] oneLongestJobOfEachBatch() {
    BatchColumns batches = best.batches();
    int[] chosen = new int[batches.size];
    int[] seen = new int[batches.size];
    Arrays.fill(chosen, NO_JOB);
    for (int job = 0; job < jobs.size; job++) {
      int batch = best.batchOf()[job];
      if (jobs.length[job] == batches.end[batch] - batches.start[batch]
          && random.oneIn(++seen[batch])) {
        chosen[batch] = job;
      }
    }
    budget.spend(jobs.size + 10L * batches.size);
    return chosen;
  }

  /** All batches by how near in time they are to one, with some noise. */
  private int[] batchesAround(int centre) {
    BatchColumns batches = best.batches();
    long time = batches.start[centre];
    long noise = batches.end[centre] - time + 1;
    long[] distance = new long[batches.size];
    for (int batch = 0; batch < batches.size; batch++) {
      long apart = Math.max(batches.start[batch] - time, time - batches.end[batch]);
      distance[batch] = Math.max(0, apart) + random.below(noise);
    }
    return Rows.sortedBy(distance);
  }
}
