package dev.ovenbird.files.report;

import dev.ovenbird.files.JobFile;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.ShopFloorRule;
import dev.ovenbird.solver.Solution;
import java.time.Duration;

/** A plan for a file's jobs, and where it came from. */
public record Report(JobFile file, Instance instance, Plan plan, Outcome outcome, Source source) {

  /** How a plan came about. */
  public sealed interface Source {}

  /**
   * Planned with every job known.
   *
   * @param interrupted whether the user, not the time limit, ended an uncertified search
   */
  public record Solved(Solution solution, Duration took, boolean interrupted) implements Source {}

  /**
   * Run live, each job becoming known some time before its release.
   *
   * @param byRule whether the shop-floor rule decided, and not Ovenbird
   */
  public record Ran(Duration notice, boolean byRule) implements Source {}

  public static Report of(JobFile file, Instance instance, Plan plan, Source source) {
    return new Report(file, instance, plan, Outcome.of(instance, plan), source);
  }

  boolean byRule() {
    return source instanceof Ran ran && ran.byRule();
  }

  /** What the shop-floor rule makes of the same jobs. Plans them anew on each call. */
  Outcome ruleOutcome() {
    return Outcome.of(instance, ShopFloorRule.plan(instance));
  }
}
