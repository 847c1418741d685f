package dev.ovenbird.solver;

/**
 * Closes the gap by asking "can this objective be met?". It bisects while the {@link Backtracker}
 * answers quickly. Questions get hard near the optimum, so after that it closes in from both sides:
 * the backtracker climbs from below, and takes turns with the {@link Repairer}, which descends.
 */
final class SearchEngine {

  private static final long QUICK_STEPS = 200_000;
  private static final long SHORTEST_TURN = 30_000;
  private static final long LONGEST_TURN = 500_000;

  private final JobIndex index;
  private final Progress progress;
  private final Budget budget;
  private final Backtracker backtracker;

  /** How far above the bound the backtracker aims. */
  private long stride;

  private long target;
  private long stepsOnTarget;
  private long stepsOnProofs;

  private SearchEngine(Problem kernel, Progress progress) {
    this.index = new JobIndex(kernel);
    this.progress = progress;
    this.budget = progress.budget;
    this.backtracker = new Backtracker(index, budget);
  }

  static void run(Problem kernel, Progress progress) {
    if (progress.open() && progress.budget.spend(JobIndex.cost(kernel))) {
      SearchEngine engine = new SearchEngine(kernel, progress);
      engine.bisect();
      if (progress.open()) {
        engine.closeIn();
      }
    }
  }

  private void bisect() {
    // The plan or the bound that the solve starts with is often good enough, so test that first.
    long next = progress.hasIncumbent() ? progress.boundWanted() - 1 : progress.objectiveWanted();
    while (progress.open()) {
      aimAt(next);
      if (attempt(QUICK_STEPS + 50L * index.jobs.size) == Verdict.UNKNOWN) {
        return;
      }
      next = progress.bound() + (progress.toBeat() - progress.bound()) / 2;
    }
  }

  private void closeIn() {
    Repairer repairer = new Repairer(index, progress);
    stride = (target - progress.bound()) / 2;
    aimAt(progress.bound() + stride);
    long improvedAt = budget.steps();
    while (progress.open()) {
      long turn = Math.min(LONGEST_TURN, SHORTEST_TURN + budget.steps() / 8);
      long before = progress.toBeat();
      // A plan that has stood for half the solve is likely near the optimum, and needs a proof.
      repairer.work(budget.steps() > 2 * improvedAt ? turn / 3 : turn);
      if (before - progress.toBeat() > progress.tolerance() / 50) {
        improvedAt = budget.steps();
      }
      if (progress.open()) {
        if (stepsOnTarget == 0) {
          backtracker.suspect(repairer.difficulty());
        }
        climb(turn);
      }
    }
  }

  /**
   * A proof's cost soars with its target. The stride adapts so that each costs about all before.
   */
  private void climb(long turn) {
    if (target - stride / 4 >= progress.boundWanted() || target >= progress.toBeat()) {
      aimAt(target);
    }
    long before = budget.steps();
    Verdict verdict = attempt(turn);
    stepsOnTarget += budget.steps() - before;
    long patience = 4 * SHORTEST_TURN + stepsOnProofs;
    if (verdict == Verdict.INFEASIBLE) {
      stride = stepsOnTarget < patience / 4 ? 2 * stride + 1 : stride;
    } else if (verdict == Verdict.FEASIBLE || (stepsOnTarget > patience && stride > 0)) {
      stride /= 2;
    } else {
      return;
    }
    stepsOnProofs += stepsOnTarget;
    if (progress.open()) {
      boolean inReach = progress.boundWanted() - progress.bound() <= stride + stride / 2;
      aimAt(inReach ? progress.boundWanted() : progress.bound() + stride);
      stride = target - progress.bound();
    }
  }

  private void aimAt(long wish) {
    target = Math.min(wish, progress.boundWanted() - 1);
    stepsOnTarget = 0;
    backtracker.ask(target, Bits.all(index.jobs.size));
  }

  private Verdict attempt(long effort) {
    Verdict verdict = backtracker.work(effort);
    if (verdict == Verdict.FEASIBLE) {
      progress.offer(Schedule.expand(index.jobs, backtracker.timetable()));
      budget.spend(4L * index.jobs.size);
    } else if (verdict == Verdict.INFEASIBLE) {
      progress.prove(target + 1, index.jobs.select(Bits.rows(backtracker.touched())));
    }
    return verdict;
  }
}
