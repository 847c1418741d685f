package dev.ovenbird.solver.search;

import dev.ovenbird.solver.unbounded.JobColumns;

/** The places of a {@link MachineSequence} while a decision and all that follows is applied. */
final class SequenceEdit {
  final Place[] places;

  /** Which places are copies of this edit's own, because their limits have changed. */
  final boolean[] changed;

  private final Question question;
  private final JobColumns jobs;

  /** Takes over the array, but not the places in it. */
  SequenceEdit(Question question, Place[] places) {
    this.question = question;
    this.places = places;
    jobs = question.index.jobs;
    changed = new boolean[places.length];
  }

  /** The place, to be changed. */
  Place change(int at) {
    if (!changed[at]) {
      changed[at] = true;
      places[at] = places[at].copy();
    }
    return places[at];
  }

  /** Puts a job in a batch. False if that cannot be. */
  boolean add(int at, int job) {
    Place batch = change(at);
    batch.leastLength = Math.max(batch.leastLength, jobs.length[job]);
    batch.earliestStart = Math.max(batch.earliestStart, jobs.release[job]);
    batch.latestEnd = Math.min(batch.latestEnd, question.deadline(job));
    return passOn(at);
  }

  /**
   * Keeps each batch from fitting the jobs that were refuted for it. False if one surely fits.
   *
   * @param machine the least capable that the sequence could get
   */
  boolean avoidRefutedJobs(int machine) {
    for (int at = 1; at < places.length; at += 2) {
      for (Place.Refuted each = places[at].refuted; each != null; each = each.next()) {
        question.steps++;
        if (jobs.level[each.job()] <= machine && tightenAgainst(at, each.job())) {
          return passOn(at) && avoidRefutedJobs(machine);
        }
      }
    }
    return true;
  }

  /**
   * A job fits a batch that starts late enough, ends early enough and is long enough. So where two
   * of those are sure, the third must fail. Returns whether that is news.
   */
  private boolean tightenAgainst(int at, int job) {
    Place batch = places[at];
    long release = jobs.release[job];
    long deadline = question.deadline(job);
    long length = jobs.length[job];
    if (batch.latestStart < release || batch.earliestEnd > deadline || batch.mostLength < length) {
      return false;
    }
    boolean lateEnough = batch.earliestStart >= release;
    boolean earlyEnough = batch.latestEnd <= deadline;
    boolean longEnough = batch.leastLength >= length;
    if (earlyEnough && longEnough) {
      change(at).latestStart = release - 1;
    } else if (lateEnough && longEnough) {
      change(at).earliestEnd = deadline + 1;
    } else if (lateEnough && earlyEnough) {
      change(at).mostLength = length - 1;
    } else {
      return false;
    }
    return true;
  }

  /** Passes a changed batch's limits on to the places around it. False if they clash. */
  private boolean passOn(int batch) {
    if (!places[batch].reconcile()) {
      return false;
    }
    for (int at = batch; places[at].latestStart < places[at - 1].latestEnd; at -= 2) {
      change(at - 1).latestEnd = places[at].latestStart;
      if (at == 1 || places[at - 2].latestEnd <= places[at].latestStart) {
        break;
      }
      change(at - 2).latestEnd = places[at].latestStart;
      if (!places[at - 2].reconcile()) {
        return false;
      }
    }
    for (int at = batch; places[at].earliestEnd > places[at + 1].earliestStart; at += 2) {
      change(at + 1).earliestStart = places[at].earliestEnd;
      if (at + 2 == places.length || places[at + 2].earliestStart >= places[at].earliestEnd) {
        break;
      }
      change(at + 2).earliestStart = places[at].earliestEnd;
      if (!places[at + 2].reconcile()) {
        return false;
      }
    }
    return true;
  }
}
