package dev.ovenbird.solver;

/** The answer to "is there a plan whose objective is at most this?". */
enum Verdict {
  FEASIBLE,
  INFEASIBLE,
  /** The work allowed did not settle it. */
  UNKNOWN
}
