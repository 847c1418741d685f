package dev.ovenbird.line.state;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.Policy;
import java.util.OptionalLong;

/**
 * A job in its window, with just what planning needs.
 *
 * @param window the start of its window
 * @param bytes at most what it adds to an assignment record
 */
public record QueuedJob(
    String id,
    long window,
    long release,
    long processing,
    long delivery,
    int level,
    OptionalLong due,
    int bytes) {

  public static QueuedJob of(JobCommand.Submit order, Policy policy, long defaultRelease) {
    long release = order.release().orElse(defaultRelease);
    return new QueuedJob(
        order.jobId(),
        policy.windowOf(release),
        release,
        order.processing(),
        order.delivery(),
        order.level(),
        order.due(),
        order.bytes());
  }

  /** When it should leave its machine. Undated jobs of one window compare on delivery alone. */
  public long deadline() {
    return due.orElse(0) - delivery;
  }

  /** Whether any batch that is good for this job carries the other, of its window, for free. */
  public boolean covers(QueuedJob other) {
    return release >= other.release
        && processing >= other.processing
        && deadline() <= other.deadline()
        && due.isPresent() == other.due.isPresent();
  }
}
