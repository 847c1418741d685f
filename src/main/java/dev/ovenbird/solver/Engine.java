package dev.ovenbird.solver;

/** How the solver schedules the kernel. Both engines give the same guarantee. */
public enum Engine {
  /** Backtracking search over placements. The default, and by far the faster. */
  SEARCH,
  /** The dynamic program of Zhao and Li (2022), corrected. The reference implementation. */
  OUTLINE
}
