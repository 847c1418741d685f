package dev.ovenbird.line.view;

import dev.ovenbird.line.state.Blockage;
import dev.ovenbird.line.state.JobRecord;
import java.util.Optional;

/**
 * Where one job stands, and when it should be done.
 *
 * @param slot its firm batch, or while it waits its planned one
 * @param blockage why no present machine may run it, if it waits and none may
 * @param lateness empty without a due date, and for a job without a batch that may still be on time
 */
public record JobView(
    JobRecord job, Optional<Slot> slot, Optional<Blockage> blockage, Optional<Lateness> lateness) {

  /** A machine and a time on it. For a job that is done, the end is when that was recorded. */
  public record Slot(String machineId, long start, long end) {}

  public boolean blocked() {
    return blockage.isPresent();
  }
}
