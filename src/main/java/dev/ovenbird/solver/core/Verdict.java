package dev.ovenbird.solver.core;

/** The answer to "is there a plan whose objective is at most this?". */
public enum Verdict {
  FEASIBLE,
  INFEASIBLE,
  /** The work allowed did not settle it. */
  UNKNOWN
}
