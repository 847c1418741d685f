package dev.ovenbird.solver.outline;

import dev.ovenbird.solver.core.Verdict;
import dev.ovenbird.solver.unbounded.BatchColumns;
import dev.ovenbird.solver.unbounded.JobColumns;
import dev.ovenbird.solver.unbounded.Schedule;
import dev.ovenbird.solver.unbounded.SolveState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The approximation scheme of Zhao and Li (2022). It rounds the jobs down into classes, schedules
 * the classes by {@link OutlineProgram}, and times the batches with the jobs' real values.
 *
 * <p>The paper fixes its ε in advance for the worst case. This starts from 1 and lowers it in small
 * steps, only while the gap is open, since a coarse grid usually proves far more than it promises.
 */
public final class OutlineEngine {

  private final JobColumns jobs;
  private final SolveState state;

  private OutlineEngine(JobColumns jobs, SolveState state) {
    this.jobs = jobs;
    this.state = state;
  }

  public static void run(JobColumns kernel, SolveState state) {
    OutlineEngine engine = new OutlineEngine(kernel, state);
    long scale = engine.scale();
    for (long inverse = 1; state.open(); inverse = next(inverse)) {
      engine.solve(new PaperRounding(scale, inverse));
    }
  }

  /** Small steps while each still adds many classes, for the program's cost soars with them. */
  private static long next(long inverse) {
    return inverse < 32 ? inverse + 1 + inverse / 8 : 2 * inverse;
  }

  /**
   * The paper's LB. A tail with a due date in it can be any size, so it counts up to the horizon.
   */
  private long scale() {
    long lastRelease = jobs.release[jobs.size - 1];
    long longest = Arrays.stream(jobs.length).max().orElse(0);
    long longestTail = Arrays.stream(jobs.tail).max().orElse(0);
    return PaperRounding.lowerBound(lastRelease, longest, Math.min(longestTail, state.scale()));
  }

  /** Bisects for the optimum of the classes, as far as it lies between the bound and the plan. */
  private void solve(PaperRounding rounding) {
    List<JobClass> rounded = new ArrayList<>();
    for (int job = 0; job < jobs.size; job++) {
      rounded.add(
          new JobClass(
              rounding.time(jobs.release[job]),
              rounding.length(jobs.length[job]),
              rounding.time(jobs.tail[job]),
              jobs.level[job]));
    }
    int[] rows = frontier(rounded);
    List<JobClass> classes = Arrays.stream(rows).mapToObj(rounded::get).toList();
    long met = Long.MAX_VALUE;
    while (state.open() && state.bound() < met) {
      long top = Math.min(met, state.boundWanted()) - 1;
      long limit = met == Long.MAX_VALUE ? top : top - (top - state.bound() + 1) / 2;
      OutlineProgram program = new OutlineProgram(classes, jobs.ready, limit, state.budget);
      Verdict verdict = program.run();
      if (verdict == Verdict.INFEASIBLE) {
        state.prove(limit + 1, jobs.select(rows));
      } else if (verdict == Verdict.FEASIBLE) {
        state.offer(restore(program.timetable(), rounded));
        // Nearer to the bound than one interval, a finer grid is the better use of the time.
        met = limit - rounding.delta() + 1;
      }
    }
  }

  /** One job for each class that no other class carries. */
  private int[] frontier(List<JobClass> rounded) {
    List<Integer> kept = new ArrayList<>();
    for (int job = rounded.size() - 1; job >= 0 && state.budget.spend(kept.size()); job--) {
      JobClass candidate = rounded.get(job);
      if (kept.stream().noneMatch(other -> rounded.get(other).carries(candidate, 0))) {
        kept.removeIf(other -> candidate.carries(rounded.get(other), 0));
        kept.add(job);
      }
    }
    return kept.stream().mapToInt(Integer::intValue).sorted().toArray();
  }

  /** Puts each job where its class fits, and gives the batches their real times. */
  private Schedule restore(BatchColumns timetable, List<JobClass> rounded) {
    BatchColumns batches = timetable.inTimeOrder();
    int[] batchOf = new int[jobs.size];
    int first = 0;
    for (int job = 0; job < jobs.size; job++) {
      JobClass jobClass = rounded.get(job);
      while (batches.start[first] < jobClass.release()) {
        first++;
      }
      batchOf[job] = batches.earliestFit(first, batches.size, jobClass.length(), jobClass.level());
    }
    state.budget.spend(5L * jobs.size);
    return new Schedule(jobs, batches, batchOf).tightened();
  }
}
