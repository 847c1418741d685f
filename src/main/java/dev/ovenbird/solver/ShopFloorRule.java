package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.unbounded.JobColumns;
import dev.ovenbird.solver.unbounded.UnboundedDispatcher;

/**
 * What a plant does without a planner: a free machine at once takes every waiting job that it may.
 * Of several free machines, the least capable chooses first.
 */
public final class ShopFloorRule {

  private ShopFloorRule() {}

  /** The plan that the rule makes. No machine starts before its ready time. */
  public static Plan plan(Instance instance) {
    return UnboundedDispatcher.schedule(JobColumns.of(instance)).toPlan();
  }
}
