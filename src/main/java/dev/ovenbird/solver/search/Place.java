package dev.ovenbird.solver.search;

import static dev.ovenbird.solver.core.Times.FAR;

import org.jspecify.annotations.Nullable;

/**
 * A batch of a {@link MachineSequence} or a gap between two, with what the search knows of its
 * times. Those limits only ever tighten. Sequences share places, so one is changed only as a fresh
 * copy.
 */
final class Place {
  /** Jobs that the search has shown not to fit a place, whatever is decided below. */
  record Refuted(int job, @Nullable Refuted next) {}

  long earliestStart;
  long latestEnd = FAR;

  // Of a batch only.
  long latestStart = FAR;
  long earliestEnd;
  long leastLength;
  long mostLength = FAR;

  /** The jobs that could go here. */
  long[] candidates;

  // A batch as it is timed for now: at its earliest, and with its least length.
  long start = -1;
  long end;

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
    copy.earliestStart = earliestStart;
    copy.latestEnd = latestEnd;
    copy.latestStart = latestStart;
    copy.earliestEnd = earliestEnd;
    copy.leastLength = leastLength;
    copy.mostLength = mostLength;
    copy.start = start;
    copy.end = end;
    copy.carried = carried;
    return copy;
  }

  /** Draws from each of a batch's limits what follows for the others. False if they clash. */
  boolean reconcile() {
    earliestStart = Math.max(earliestStart, earliestEnd - mostLength);
    latestEnd = Math.min(latestEnd, latestStart + mostLength);
    earliestEnd = Math.max(earliestEnd, earliestStart + leastLength);
    latestStart = Math.min(latestStart, latestEnd - leastLength);
    return earliestEnd <= latestEnd && earliestStart <= latestStart && leastLength <= mostLength;
  }
}
