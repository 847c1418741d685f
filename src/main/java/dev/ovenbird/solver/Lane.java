package dev.ovenbird.solver;

import static dev.ovenbird.solver.JobIndex.FAR;

import org.jspecify.annotations.Nullable;

/**
 * One machine's batches at a node of the search. Their order is fixed, but not their times, and not
 * yet which of several equally ready machines runs them. Immutable: a child shares with its parent
 * whatever did not change, so backtracking undoes nothing.
 *
 * <p>Places alternate: place 2k is the gap before batch k, and place 2k + 1 is batch k.
 */
final class Lane {

  /** Jobs that the search has shown cannot go in a place, whatever is decided below. */
  record Refuted(int job, @Nullable Refuted next) {}

  /** A batch or a gap, and the jobs that could go there. */
  static final class Place {
    // Of a batch's jobs: the latest release, the longest length and the earliest deadline.
    long release;
    long length;
    long deadline = FAR;

    // The earliest start and the latest end that the neighbours leave.
    long from = -1;
    long to;

    long[] takers;

    /** The jobs that fit the batch just as it is timed. */
    long[] riders;

    @Nullable Refuted refuted;

    Place(long[] nobody, @Nullable Refuted refuted) {
      takers = nobody;
      riders = nobody;
      this.refuted = refuted;
    }

    Place copy() {
      Place copy = new Place(takers, refuted);
      copy.release = release;
      copy.length = length;
      copy.deadline = deadline;
      copy.from = from;
      copy.to = to;
      copy.riders = riders;
      return copy;
    }
  }

  /** What all lanes of one search share. */
  static final class Context {
    final JobIndex index;
    final long target;
    final long[] nobody;

    /** Work done and not yet charged to the budget. */
    long steps;

    Context(JobIndex index, long target) {
      this.index = index;
      this.target = target;
      this.nobody = Bits.none(index.jobs.size);
    }

    long takeSteps() {
      long taken = steps;
      steps = 0;
      return taken;
    }
  }

  /** Which set of equally ready machines the lane runs on. */
  final int group;

  /** The least capable machine of the group that can run the lane's jobs. */
  final int needs;

  /** The most capable machine that the lane could get, given what the other lanes need. */
  final int reach;

  final Place[] places;
  final long[] riders;

  private Lane(int group, int needs, int reach, Place[] places, long[] riders) {
    this.group = group;
    this.needs = needs;
    this.reach = reach;
    this.places = places;
    this.riders = riders;
  }

  static Lane empty(Context context, Tally tally, int group, int needs, int reach) {
    Place gap = new Place(context.nobody, null);
    gap.from = context.index.jobs.ready[needs];
    gap.to = FAR;
    gap.takers = context.index.fitting(reach, gap.from, FAR, context.target);
    tally.replace(context.nobody, gap.takers);
    context.steps += context.index.queryCost;
    return new Lane(group, needs, reach, new Place[] {gap}, context.nobody);
  }

  boolean isEmpty() {
    return places.length == 1;
  }

  /** This lane, knowing that the job does not go in the place. */
  Lane refuting(int place, int job) {
    Place[] changed = copyOfPlaces();
    changed[place] = places[place].copy();
    changed[place].refuted = new Refuted(job, places[place].refuted);
    return new Lane(group, needs, reach, changed, riders);
  }

  /** This lane with another reach. Brings the tally up to date. */
  Lane reaching(Context context, Tally tally, int newReach) {
    Place[] changed = new Place[places.length];
    for (int at = 0; at < places.length; at++) {
      changed[at] = places[at].copy();
      findTakers(context, tally, changed[at], newReach);
    }
    return new Lane(group, needs, newReach, changed, riders);
  }

  /**
   * This lane with a job put in a place that takes it. Brings the tally up to date.
   *
   * @return null if a batch now surely holds a job that was refuted for it
   */
  @Nullable Lane with(Context context, Tally tally, int place, int job, int newNeeds) {
    Problem jobs = context.index.jobs;
    Place[] changed = place % 2 == 1 ? copyOfPlaces() : splitGap(context, place);
    int at = place | 1;
    Place batch = changed[at].copy();
    batch.release = Math.max(batch.release, jobs.release[job]);
    batch.length = Math.max(batch.length, jobs.length[job]);
    batch.deadline = Math.min(batch.deadline, context.target - jobs.tail[job]);
    batch.from = Math.max(changed[at - 1].from, batch.release);
    batch.to = Math.min(changed[at + 1].to, batch.deadline);
    changed[at] = batch;
    int first = pullEarlier(changed, at);
    int last = pushLater(changed, at);
    for (int i = 1; i < changed.length; i += 2) {
      if (changed[i].refuted != null && holdsRefutedJob(context, changed[i], newNeeds)) {
        return null;
      }
    }
    for (int i = first; i <= last; i++) {
      findTakers(context, tally, changed[i], reach);
    }
    context.steps += changed.length * (4L + context.index.words / 4) / 8;
    long[] allRiders = Bits.none(jobs.size);
    for (int i = 1; i < changed.length; i += 2) {
      if (newNeeds != needs || (i >= at && i <= last)) {
        Place moved = i >= first && i <= last ? changed[i] : changed[i].copy();
        moved.riders =
            context.index.served(newNeeds, moved.from, moved.from + moved.length, context.target);
        changed[i] = moved;
        context.steps += context.index.queryCost;
      }
      Bits.addAll(allRiders, changed[i].riders);
    }
    return new Lane(group, newNeeds, reach, changed, allRiders);
  }

  private Place[] copyOfPlaces() {
    Place[] copy = new Place[places.length];
    System.arraycopy(places, 0, copy, 0, places.length);
    return copy;
  }

  /** Makes gap, batch, gap of a gap. What was refuted for the gap is refuted for all three. */
  private Place[] splitGap(Context context, int gap) {
    Place[] split = new Place[places.length + 2];
    System.arraycopy(places, 0, split, 0, gap + 1);
    System.arraycopy(places, gap + 1, split, gap + 3, places.length - gap - 1);
    split[gap + 1] = new Place(context.nobody, places[gap].refuted);
    split[gap + 2] = new Place(context.nobody, places[gap].refuted);
    split[gap + 2].to = places[gap].to;
    return split;
  }

  /** Passes a batch's latest start back to the places before it. Returns the first that changed. */
  private static int pullEarlier(Place[] places, int batch) {
    int at = batch;
    while (at > 0 && places[at].to - places[at].length < places[at - 1].to) {
      long to = places[at].to - places[at].length;
      at--;
      places[at] = places[at].copy();
      places[at].to = to;
    }
    return at;
  }

  /** Passes a batch's earliest end on to the places after it. Returns the last that changed. */
  private static int pushLater(Place[] places, int batch) {
    int at = batch;
    while (at + 1 < places.length && places[at].from + places[at].length > places[at + 1].from) {
      long from = places[at].from + places[at].length;
      at++;
      places[at] = places[at].copy();
      places[at].from = from;
    }
    return at;
  }

  private static boolean holdsRefutedJob(Context context, Place batch, int machine) {
    Problem jobs = context.index.jobs;
    for (Refuted refuted = batch.refuted; refuted != null; refuted = refuted.next()) {
      int job = refuted.job();
      if (jobs.length[job] <= batch.length
          && jobs.release[job] <= batch.from
          && batch.to + jobs.tail[job] <= context.target
          && jobs.level[job] <= machine) {
        return true;
      }
    }
    return false;
  }

  private static void findTakers(Context context, Tally tally, Place place, int machine) {
    long[] before = place.takers;
    place.takers =
        place.deadline == FAR
            ? context.index.fitting(machine, place.from, place.to, context.target)
            : context.index.joining(machine, place.from, place.to, place.length, context.target);
    tally.replace(before, place.takers);
    context.steps += context.index.queryCost;
  }
}
