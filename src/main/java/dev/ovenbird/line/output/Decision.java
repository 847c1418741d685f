package dev.ovenbird.line.output;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LinePlan;
import java.util.List;

/** What a line tells the plant. */
public sealed interface Decision {

  /** The tentative plan changed. */
  record Planned(LinePlan plan) implements Decision {}

  /** One part of a batch that has turned firm. */
  record Assigned(FirmBatch batch, int part, List<JobCommand.Submit> jobs) implements Decision {}

  /** One part of a batch that is taken back. */
  record Revoked(FirmBatch batch, int part, List<String> jobIds, String reason)
      implements Decision {}

  /** A job reached a new stage or revision. */
  record JobChanged(JobRecord job) implements Decision {}

  /**
   * The input being applied is at odds with what the line knows. There is at most one per input.
   *
   * @param applied it took effect, or was kept, all the same
   */
  record Rejected(String reason, boolean applied) implements Decision {}
}
