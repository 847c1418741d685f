package dev.ovenbird.solver;

/** What a plan is made to lower first. The objective and its bound always speak of lateness. */
public enum Goal {
  /** The largest lateness; then, without raising it, weighted tardiness and flow time. */
  LATENESS,
  /** Weighted tardiness, even if the worst job gets later; then the largest lateness. */
  TARDINESS
}
