package dev.ovenbird.solver.search;

import dev.ovenbird.solver.core.Bits;

/** The objective that a search is to meet, and what else all of its nodes share. */
final class Question {
  final FitIndex index;
  final long target;
  final long[] noJobs;

  /** Work done and not yet charged to the budget. */
  long steps;

  Question(FitIndex index, long target) {
    this.index = index;
    this.target = target;
    this.noJobs = Bits.none(index.jobs.size);
  }

  /** When the job's batch must end. */
  long deadline(int job) {
    return target - index.jobs.tail[job];
  }

  long takeSteps() {
    long taken = steps;
    steps = 0;
    return taken;
  }
}
