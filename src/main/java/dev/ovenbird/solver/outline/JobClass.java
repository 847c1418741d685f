package dev.ovenbird.solver.outline;

/** The rounded values that some jobs share: the paper's (ρ, P, ξ) and machine index. */
record JobClass(long release, long length, long tail, int level) {

  /** Whether a batch that serves this class serves the other too, on this machine or a later. */
  boolean carries(JobClass other, int fromMachine) {
    return release >= other.release
        && length >= other.length
        && tail >= other.tail
        && Math.max(level, fromMachine) >= other.level;
  }
}
