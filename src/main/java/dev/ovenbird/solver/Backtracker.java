package dev.ovenbird.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an objective can be met, by placing one job after another. A job that rides free
 * in some batch is skipped; of the others it takes the one with the fewest places for its blame.
 */
final class Backtracker {

  private static final long FIRST_FAILURES = 30;

  /** Each node on the path holds about a dozen sets. This keeps them near 100 MB at first. */
  private static final int FIRST_DEPTH_TIMES_WORDS = 1 << 20;

  private final JobIndex index;
  private final Problem jobs;
  private final Budget budget;
  private final Blame blame;
  private final Dice dice = new Dice();
  private final List<Choice> path = new ArrayList<>();

  private Lane.Context context;
  private long[] wanted;
  private long[] touched;
  private @Nullable Floor floor;
  private long failuresAllowed;
  private long failuresLeft;
  private long depthAllowed;

  /** A job, and the places that are still to be tried for it, as lane and place in one number. */
  private static final class Choice {
    final Floor floor;
    final int job;
    final long[] options;
    int tried;

    Choice(Floor floor, int job, long[] options) {
      this.floor = floor;
      this.job = job;
      this.options = options;
    }
  }

  Backtracker(JobIndex index, Budget budget) {
    this.index = index;
    this.jobs = index.jobs;
    this.budget = budget;
    blame = new Blame(index.byLength());
    context = new Lane.Context(index, 0);
    wanted = context.nobody;
    touched = context.nobody;
    depthAllowed = 100L + FIRST_DEPTH_TIMES_WORDS / index.words;
  }

  /** Poses a new question: can these jobs meet the target? Blame carries over. */
  void ask(long target, long[] ofJobs) {
    context = new Lane.Context(index, target);
    wanted = ofJobs;
    failuresAllowed = FIRST_FAILURES;
    restart();
  }

  /** Works on the question for about so many steps more. */
  Verdict work(long effort) {
    long stopAt = budget.steps() + effort;
    while (budget.spend(context.takeSteps()) && budget.steps() < stopAt) {
      if (floor != null && expand(floor)) {
        return Verdict.FEASIBLE;
      }
      if (!advance()) {
        return Verdict.INFEASIBLE;
      }
      if (failuresLeft < 0) {
        failuresAllowed = failuresAllowed * 5 / 2;
        blame.fade();
        restart();
      } else if (path.size() > depthAllowed) {
        depthAllowed += depthAllowed / 64;
        restart();
      }
    }
    return Verdict.UNKNOWN;
  }

  /** After {@link Verdict#FEASIBLE}, batches that serve the jobs. */
  Timetable timetable() {
    return Objects.requireNonNull(floor).timetable();
  }

  /** After {@link Verdict#INFEASIBLE}, jobs that alone cannot meet the target. */
  long[] touched() {
    return touched;
  }

  /** Has the search look first at the jobs that are hard to serve. */
  void suspect(long[] difficulty) {
    blame.blendWith(difficulty);
    budget.spend(5L * jobs.size);
  }

  int leastBlamed(long[] set) {
    return blame.least(set);
  }

  private void restart() {
    path.clear();
    touched = Bits.none(jobs.size);
    floor = Floor.empty(context);
    failuresLeft = failuresAllowed;
  }

  /** Chooses the job to place next, or notes a dead end. Returns true if every job is served. */
  private boolean expand(Floor node) {
    long[] unserved = node.unserved(wanted);
    if (Bits.count(unserved) == 0) {
      return true;
    }
    long[] tightest = Bits.copy(unserved);
    int fewest = node.tally.keepLeast(tightest);
    int job = fewest == 0 ? blame.most(tightest) : blame.mostPerPlace(unserved, node.tally, fewest);
    Bits.add(touched, job);
    if (fewest == 0) {
      blame.raise(job);
      failuresLeft--;
    } else {
      path.add(new Choice(node, job, options(node, job)));
    }
    context.steps += 10 + 3L * index.words;
    return false;
  }

  /** Moves to the next place that is still to be tried. Returns false if there is none. */
  private boolean advance() {
    while (!path.isEmpty()) {
      Choice choice = path.get(path.size() - 1);
      if (choice.tried == choice.options.length) {
        path.remove(path.size() - 1);
        continue;
      }
      if (choice.tried > 0) {
        long failed = choice.options[choice.tried - 1];
        Lane[] lanes = choice.floor.lanes;
        lanes[(int) (failed >> 32)] =
            lanes[(int) (failed >> 32)].refuting((int) failed, choice.job);
      }
      long option = choice.options[choice.tried++];
      floor = choice.floor.with((int) (option >> 32), (int) option, choice.job);
      return true;
    }
    return false;
  }

  /** The job's places, those that take up the least machine time first, with some noise. */
  private long[] options(Floor node, int job) {
    long[] options = new long[node.tally.of(job)];
    long[] cost = new long[options.length];
    long length = jobs.length[job];
    int count = 0;
    for (int lane = 0; lane < node.lanes.length; lane++) {
      Lane.Place[] places = node.lanes[lane].places;
      context.steps += 1 + places.length / 4;
      for (int place = 0; place < places.length; place++) {
        if (Bits.has(places[place].takers, job)) {
          long own = Math.max(0, length - places[place].length) + dice.below(length / 4 + 1);
          int at = count++;
          for (; at > 0 && cost[at - 1] > own; at--) {
            cost[at] = cost[at - 1];
            options[at] = options[at - 1];
          }
          cost[at] = own;
          options[at] = ((long) lane << 32) | place;
        }
      }
    }
    return options;
  }
}
