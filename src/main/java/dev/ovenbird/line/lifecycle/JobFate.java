package dev.ovenbird.line.lifecycle;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.Placement;
import java.util.List;
import java.util.Optional;

/**
 * The one place that decides a job's stage. It looks at what is known now, and not at the order in
 * which the news came. The first row that applies wins; docs/events.md has the same table.
 *
 * <pre>
 * if                                                     the job is
 * it was CANCELLED, and no higher revision has come      CANCELLED
 * a batch has done it                                    DONE       in that batch, at its revision
 * a batch is running it                                  RUNNING    in that batch, at its revision
 * a batch has been assigned it                           ASSIGNED   in that batch, at its revision
 * its latest command is a CANCEL                         CANCELLED
 * its latest revision has failed too often               GIVEN_UP
 * otherwise                                              WAITING    at its latest revision
 * </pre>
 *
 * <p>Of two batches in the same stage the first placement wins, which makes DONE final.
 *
 * @param command the one that the job's status speaks of
 * @param placement the one that decided, if any did
 */
record JobFate(Stage stage, JobCommand command, Optional<Placement> placement) {

  private static final List<Stage> FURTHEST_FIRST =
      List.of(Stage.DONE, Stage.RUNNING, Stage.ASSIGNED);

  static JobFate of(
      Stage before, JobCommand latest, List<Placement> placements, boolean failedTooOften) {
    boolean cancelled = latest instanceof JobCommand.Cancel;
    if (before == Stage.CANCELLED && cancelled) {
      return withoutBatch(Stage.CANCELLED, latest);
    }
    for (Stage stage : FURTHEST_FIRST) {
      for (Placement placement : placements) {
        if (placement.stage() == stage) {
          return new JobFate(stage, placement.carried(), Optional.of(placement));
        }
      }
    }
    if (cancelled) {
      return withoutBatch(Stage.CANCELLED, latest);
    }
    return withoutBatch(failedTooOften ? Stage.GIVEN_UP : Stage.WAITING, latest);
  }

  private static JobFate withoutBatch(Stage stage, JobCommand latest) {
    return new JobFate(stage, latest, Optional.empty());
  }
}
