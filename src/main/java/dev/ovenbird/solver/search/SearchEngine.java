package dev.ovenbird.solver.search;

import dev.ovenbird.solver.core.Bits;
import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Verdict;
import dev.ovenbird.solver.unbounded.JobColumns;
import dev.ovenbird.solver.unbounded.Schedule;
import dev.ovenbird.solver.unbounded.SolveState;

/**
 * Closes the gap by asking "can this objective be met?". It bisects while the {@link Backtracker}
 * answers quickly. Questions get hard near the optimum, so after that it closes in from both sides:
 * the backtracker climbs from below, and takes turns with {@link LocalSearch} and {@link
 * PlanRepair}, which descend.
 */
public final class SearchEngine {

  /** Bisection goes on while each answer takes no more than this, and a little per job. */
  private static final long QUICK_STEPS = 200_000;

  private static final long SHORTEST_TURN = 30_000;
  private static final long LONGEST_TURN = 500_000;

  /** Of the work on plans, so many parts in ten go to {@link PlanRepair}. */
  private static final int REPAIR_TENTHS = 3;

  // An attempt at a proof may cost so many times the earlier proofs, plus this share of the
  // attempts that were given up.
  private static final double PATIENCE_PER_PROOF = 3;
  private static final double PATIENCE_PER_FAILURE = 0.3;

  private final FitIndex index;
  private final SolveState state;
  private final Budget budget;
  private final Backtracker backtracker;

  /** How far above the bound the backtracker aims. */
  private long stride;

  private long target;
  private long stepsOnTarget;
  private long patience = 4 * SHORTEST_TURN;

  private SearchEngine(JobColumns kernel, SolveState state) {
    this.index = new FitIndex(kernel);
    this.state = state;
    this.budget = state.budget;
    this.backtracker = new Backtracker(index, budget);
  }

  public static void run(JobColumns kernel, SolveState state) {
    if (state.open() && state.budget.spend(FitIndex.cost(kernel))) {
      SearchEngine engine = new SearchEngine(kernel, state);
      engine.bisect();
      if (state.open()) {
        engine.closeIn();
      }
    }
  }

  private void bisect() {
    // The plan or the bound that the solve starts with is often good enough, so test that first.
    long next = state.hasIncumbent() ? state.boundWanted() - 1 : state.objectiveWanted();
    while (state.open()) {
      aimAt(next);
      if (attempt(QUICK_STEPS + 50L * index.jobs.size) == Verdict.UNKNOWN) {
        return;
      }
      next = state.bound() + (state.toBeat() - state.bound()) / 2;
    }
  }

  private void closeIn() {
    LocalSearch localSearch = new LocalSearch(index, state);
    PlanRepair repair = new PlanRepair(index, state);
    stride = (target - state.bound()) / 2;
    aimAt(state.bound() + stride);
    long improvedAt = budget.steps();
    for (boolean first = true; state.open(); first = false) {
      long turn = Math.min(LONGEST_TURN, SHORTEST_TURN + budget.steps() / 8);
      long before = state.toBeat();
      // A plan that has stood for half the solve is likely near the optimum, and needs a proof.
      long tenth = (budget.steps() > 2 * improvedAt ? turn / 3 : turn) / 10;
      localSearch.work((10 - REPAIR_TENTHS) * tenth);
      repair.work(REPAIR_TENTHS * tenth);
      if (before - state.toBeat() > state.tolerance() / 50) {
        improvedAt = budget.steps();
      }
      if (state.open()) {
        if (first) {
          backtracker.suspect(localSearch.difficulty());
        }
        climb(turn);
      }
    }
  }

  /**
   * Tries to prove a target above the bound. The cost of a proof rises steeply with its target, so
   * the stride doubles after a cheap proof, and halves when an attempt has outlasted the patience.
   */
  private void climb(long turn) {
    if (target - stride / 4 >= state.boundWanted() || target >= state.toBeat()) {
      aimAt(target);
    }
    long before = budget.steps();
    Verdict verdict = attempt(turn);
    stepsOnTarget += budget.steps() - before;
    if (verdict == Verdict.INFEASIBLE) {
      stride = stepsOnTarget < patience / 4 ? 2 * stride + 1 : stride;
      patience += (long) (PATIENCE_PER_PROOF * stepsOnTarget);
    } else if (verdict == Verdict.FEASIBLE || (stepsOnTarget > patience && stride > 0)) {
      stride /= 2;
      patience += (long) (PATIENCE_PER_FAILURE * stepsOnTarget);
    } else {
      return;
    }
    if (state.open()) {
      boolean inReach = state.boundWanted() - state.bound() <= 2 * stride;
      aimAt(inReach ? state.boundWanted() : state.bound() + stride);
      stride = target - state.bound();
    }
  }

  private void aimAt(long wish) {
    target = Math.min(wish, state.boundWanted() - 1);
    stepsOnTarget = 0;
    backtracker.ask(target, Bits.all(index.jobs.size));
  }

  private Verdict attempt(long effort) {
    Verdict verdict = backtracker.work(effort);
    if (verdict == Verdict.FEASIBLE) {
      state.offer(Schedule.expand(index.jobs, backtracker.timetable()));
      budget.spend(4L * index.jobs.size);
    } else if (verdict == Verdict.INFEASIBLE) {
      state.prove(target + 1, index.jobs.select(Bits.rows(backtracker.touched())));
    }
    return verdict;
  }
}
