package dev.ovenbird.line;

import dev.ovenbird.line.input.Order;
import dev.ovenbird.line.ledger.FirmBatch;
import dev.ovenbird.line.ledger.JobRecord;
import dev.ovenbird.line.ledger.LinePlan;
import java.util.List;

/** What a line tells the plant. */
public sealed interface Decision {

  /** The tentative plan changed. */
  record Planned(LinePlan plan) implements Decision {}

  /** One part of a batch that has turned firm. */
  record Assigned(FirmBatch batch, int part, List<Order.Submit> jobs) implements Decision {}

  /** One part of a batch that is taken back. */
  record Revoked(FirmBatch batch, int part, List<String> jobIds, String reason)
      implements Decision {}

  /** A job reached a new stage or revision. */
  record JobMoved(JobRecord job) implements Decision {}

  /** The input being applied is at odds with what the line knows. */
  record Refused(String reason) implements Decision {}
}
