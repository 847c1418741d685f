package dev.ovenbird.files.report;

import dev.ovenbird.model.Job;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.solver.Solution;
import java.util.ArrayList;
import java.util.List;

/** A result in plain words: who sets the objective, how good it is, and why it is no better. */
final class Explanation {

  private static final int WITNESSES_NAMED = 20;

  private Explanation() {}

  /** Such as {@code 12 jobs in 4 batches on 2 machines}. */
  static String size(Report report, TimeFormatter terms) {
    return "%s in %s on %s"
            .formatted(
                TimeFormatter.count(report.instance().jobs().size(), "job"),
                TimeFormatter.count(report.plan().batches().size(), "batch"),
                TimeFormatter.count(report.instance().machines(), "machine"))
        + (report.source() instanceof Report.Ran ran && !ran.byRule()
            ? ", each job known %s before its release".formatted(terms.amount(ran.notice()))
            : "")
        + (report.byRule() ? ", by the shop-floor rule" : "")
        + (report.file().scale().spellsDurations()
            ? "."
            : terms.unit().map(unit -> ". Times are in " + unit + ".").orElse("."));
  }

  static List<String> sentences(Report report, TimeFormatter terms) {
    List<String> sentences = new ArrayList<>();
    report
        .outcome()
        .worstJob()
        .ifPresent(
            worst -> {
              sentences.add(objective(report, worst, terms));
              if (report.source() instanceof Report.Solved solved) {
                sentences.add(bound(report, solved.solution(), terms));
                if (solved.solution().objective() > solved.solution().lowerBound()) {
                  sentences.add(certificate(solved, terms));
                }
              }
            });
    return sentences;
  }

  private static String objective(Report report, Job worst, TimeFormatter terms) {
    Outcome outcome = report.outcome();
    String id = TimeFormatter.id(worst);
    if (!report.instance().dated()) {
      return "Job %s sets the objective: it is the last to be delivered, at %s."
          .formatted(id, terms.time(outcome.objective()));
    }
    if (outcome.objective() > 0) {
      return "Job %s sets the objective: it is the latest against its due date, by %s."
          .formatted(id, terms.amount(outcome.objective()));
    }
    return "Every job is on time. Job %s sets the objective: it has the least time to spare, %s."
        .formatted(id, terms.amount(-outcome.objective()));
  }

  private static String bound(Report report, Solution solution, TimeFormatter terms) {
    long gap = solution.objective() - solution.lowerBound();
    List<Job> witness = solution.witness();
    String force =
        (witness.size() == 1 ? "job %s alone forces" : "jobs %s alone force")
            .formatted(TimeFormatter.ids(witness, WITNESSES_NAMED));
    if (gap == 0) {
      return "No plan can do better: " + force + " that.";
    }
    if (report.instance().dated()) {
      long bound = solution.lowerBound();
      String least =
          bound < 0
              ? "some job to have at most " + terms.amount(-bound) + " to spare"
              : "a lateness of at least " + terms.amount(bound);
      return "No plan can do better by more than %s: %s %s."
          .formatted(terms.amount(gap), force, least);
    }
    // Rounded up, so that the claim stays true.
    double percent = Math.ceil(1e4 * gap / Math.max(1, solution.lowerBound())) / 100;
    return "No plan can do better by more than %s (%.2f%%): %s a last delivery at %s or later."
        .formatted(terms.amount(gap), percent, force, terms.time(solution.lowerBound()));
  }

  private static String certificate(Report.Solved solved, TimeFormatter terms) {
    String tolerance = terms.amount(solved.solution().tolerance());
    if (solved.solution().certified()) {
      return "That is certified to be within the tolerance of " + tolerance + ".";
    }
    return "The plan is not certified: the search was %s before the gap was within the tolerance of %s.%s"
        .formatted(
            solved.interrupted() ? "interrupted" : "stopped",
            tolerance,
            solved.interrupted() ? "" : " A longer --time-limit may close it.");
  }
}
