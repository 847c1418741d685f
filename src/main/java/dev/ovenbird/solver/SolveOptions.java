package dev.ovenbird.solver;

import dev.ovenbird.model.Plan;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How hard to try. Immutable; a class and not a record, so that options can be added. */
public final class SolveOptions {

  public static final int MAX_EPSILON = 1;

  public static final int MAX_EFFORT = 1000;

  private static final SolveOptions DEFAULTS =
      new SolveOptions(
          0.01, Engine.SEARCH, Long.MAX_VALUE, Supervisor.NONE, null, Goal.LATENESS, 1);

  private final double epsilon;
  private final Engine engine;
  private final long stepLimit;
  private final Supervisor supervisor;
  private final @Nullable Plan incumbent;
  private final Goal goal;
  private final double effort;

  private SolveOptions(
      double epsilon,
      Engine engine,
      long stepLimit,
      Supervisor supervisor,
      @Nullable Plan incumbent,
      Goal goal,
      double effort) {
    if (!(effort >= 0 && effort <= MAX_EFFORT)) {
      throw new IllegalArgumentException(
          "effort is " + effort + ", but must be from 0 to " + MAX_EFFORT);
    }
    if (!(epsilon >= 0 && epsilon <= MAX_EPSILON)) {
      throw new IllegalArgumentException("epsilon is " + epsilon + ", but must be from 0 to 1");
    }
    if (stepLimit < 0) {
      throw new IllegalArgumentException("the step limit is " + stepLimit + ", below 0");
    }
    this.epsilon = epsilon;
    this.engine = engine;
    this.stepLimit = stepLimit;
    this.supervisor = supervisor;
    this.incumbent = incumbent;
    this.goal = goal;
    this.effort = effort;
  }

  /** ε = 1%, the search engine, and no limit on work. */
  public static SolveOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the guarantee, from 0 (exact) to 1. */
  public SolveOptions withEpsilon(double epsilon) {
    return new SolveOptions(epsilon, engine, stepLimit, supervisor, incumbent, goal, effort);
  }

  public SolveOptions withEngine(Engine engine) {
    return new SolveOptions(epsilon, engine, stepLimit, supervisor, incumbent, goal, effort);
  }

  /** Bounds the work in counted steps, so that a solve cut short is still repeatable. */
  public SolveOptions withStepLimit(long stepLimit) {
    return new SolveOptions(epsilon, engine, stepLimit, supervisor, incumbent, goal, effort);
  }

  public SolveOptions withSupervisor(Supervisor supervisor) {
    return new SolveOptions(epsilon, engine, stepLimit, supervisor, incumbent, goal, effort);
  }

  /**
   * Asks for a calm replan. The given plan must be feasible for the instance. It is kept if it is
   * within tolerance of the bound, or if nothing better is found: its batches then move neither
   * later nor to another machine, though they may start earlier and idle machines still get work.
   */
  public SolveOptions withIncumbent(Plan incumbent) {
    return new SolveOptions(epsilon, engine, stepLimit, supervisor, incumbent, goal, effort);
  }

  public SolveOptions withGoal(Goal goal) {
    return new SolveOptions(epsilon, engine, stepLimit, supervisor, incumbent, goal, effort);
  }

  /**
   * Scales the counted work that goes into the jobs that do not set the objective: their tardiness
   * and flow time. 1 is the default, 2 is twice as much, and 0 is none.
   */
  public SolveOptions withEffort(double effort) {
    return new SolveOptions(epsilon, engine, stepLimit, supervisor, incumbent, goal, effort);
  }

  public Goal goal() {
    return goal;
  }

  public double effort() {
    return effort;
  }

  public double epsilon() {
    return epsilon;
  }

  public Engine engine() {
    return engine;
  }

  public long stepLimit() {
    return stepLimit;
  }

  public Supervisor supervisor() {
    return supervisor;
  }

  public Optional<Plan> incumbent() {
    return Optional.ofNullable(incumbent);
  }
}
