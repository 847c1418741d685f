package dev.ovenbird.solver.search;

import static dev.ovenbird.solver.core.Times.FAR;

import dev.ovenbird.solver.core.Bits;
import dev.ovenbird.solver.unbounded.JobColumns;
import org.jspecify.annotations.Nullable;

/**
 * One machine's batches at a node of the search. Their order is fixed, but not their times, and not
 * yet which of several equally ready machines runs them. Immutable: a child shares with its parent
 * whatever did not change, so backtracking undoes nothing.
 *
 * <p>Places alternate: place 2k is the gap before batch k, and place 2k + 1 is batch k.
 *
 * <p>Three things hold for every place. Its {@code from} and {@code to} are the earliest start and
 * the latest end that keep all batches of the sequence within the target. Its candidates are
 * exactly the jobs that could be put there, judged on the most capable machine that the sequence
 * could still get. And the counter that is passed in holds, for each job, the number of places that
 * have it as a candidate. Carried jobs are judged on the least capable machine, so they are safe
 * whichever it gets.
 */
final class MachineSequence {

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

    long[] candidates;

    /** The jobs that the batch carries: they fit it just as it is timed. */
    long[] carried;

    @Nullable Refuted refuted;

    Place(long[] noJobs, @Nullable Refuted refuted) {
      candidates = noJobs;
      carried = noJobs;
      this.refuted = refuted;
    }

    Place copy() {
      Place copy = new Place(candidates, refuted);
      copy.release = release;
      copy.length = length;
      copy.deadline = deadline;
      copy.from = from;
      copy.to = to;
      copy.carried = carried;
      return copy;
    }
  }

  /** What all sequences of one search share. */
  static final class Context {
    final FitIndex index;
    final long target;
    final long[] noJobs;

    /** Work done and not yet charged to the budget. */
    long steps;

    Context(FitIndex index, long target) {
      this.index = index;
      this.target = target;
      this.noJobs = Bits.none(index.jobs.size);
    }

    long takeSteps() {
      long taken = steps;
      steps = 0;
      return taken;
    }
  }

  /** Which set of equally ready machines the sequence runs on. */
  final int group;

  /** The least capable machine of the group that can run the sequence's jobs. */
  final int needs;

  /** The most capable machine that the sequence could get, given what the other sequences need. */
  final int reach;

  final Place[] places;
  final long[] carried;

  private MachineSequence(int group, int needs, int reach, Place[] places, long[] carried) {
    this.group = group;
    this.needs = needs;
    this.reach = reach;
    this.places = places;
    this.carried = carried;
  }

  static MachineSequence empty(
      Context context, BitSlicedCounter placeCounts, int group, int needs, int reach) {
    Place gap = new Place(context.noJobs, null);
    gap.from = context.index.jobs.ready[needs];
    gap.to = FAR;
    gap.candidates = context.index.fitting(reach, gap.from, FAR, context.target);
    placeCounts.replace(context.noJobs, gap.candidates);
    context.steps += context.index.queryCost;
    return new MachineSequence(group, needs, reach, new Place[] {gap}, context.noJobs);
  }

  boolean isEmpty() {
    return places.length == 1;
  }

  /** This sequence, knowing that the job does not go in the place. */
  MachineSequence refuting(int place, int job) {
    Place[] changed = copyOfPlaces();
    changed[place] = places[place].copy();
    changed[place].refuted = new Refuted(job, places[place].refuted);
    return new MachineSequence(group, needs, reach, changed, carried);
  }

  /** This sequence with another reach. Brings the counts up to date. */
  MachineSequence reaching(Context context, BitSlicedCounter placeCounts, int newReach) {
    Place[] changed = new Place[places.length];
    for (int at = 0; at < places.length; at++) {
      changed[at] = places[at].copy();
      findCandidates(context, placeCounts, changed[at], newReach);
    }
    return new MachineSequence(group, needs, newReach, changed, carried);
  }

  /**
   * This sequence with a job put in a place that takes it. Brings the counts up to date.
   *
   * @return null if a batch now surely holds a job that was refuted for it
   */
  @Nullable MachineSequence with(
      Context context, BitSlicedCounter placeCounts, int place, int job, int newNeeds) {
    JobColumns jobs = context.index.jobs;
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
      findCandidates(context, placeCounts, changed[i], reach);
    }
    context.steps += changed.length * (4L + context.index.words / 4) / 8;
    long[] allCarried = Bits.none(jobs.size);
    for (int i = 1; i < changed.length; i += 2) {
      if (newNeeds != needs || (i >= at && i <= last)) {
        Place moved = i >= first && i <= last ? changed[i] : changed[i].copy();
        moved.carried =
            context.index.served(newNeeds, moved.from, moved.from + moved.length, context.target);
        changed[i] = moved;
        context.steps += context.index.queryCost;
      }
      Bits.addAll(allCarried, changed[i].carried);
    }
    return new MachineSequence(group, newNeeds, reach, changed, allCarried);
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
    split[gap + 1] = new Place(context.noJobs, places[gap].refuted);
    split[gap + 2] = new Place(context.noJobs, places[gap].refuted);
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
    JobColumns jobs = context.index.jobs;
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

  private static void findCandidates(
      Context context, BitSlicedCounter placeCounts, Place place, int machine) {
    long[] before = place.candidates;
    place.candidates =
        place.deadline == FAR
            ? context.index.fitting(machine, place.from, place.to, context.target)
            : context.index.joining(machine, place.from, place.to, place.length, context.target);
    placeCounts.replace(before, place.candidates);
    context.steps += context.index.queryCost;
  }
}
