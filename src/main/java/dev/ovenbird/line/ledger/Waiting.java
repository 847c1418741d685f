package dev.ovenbird.line.ledger;

import dev.ovenbird.line.input.Order;
import java.util.OptionalLong;

/**
 * A job in its window, with just what planning needs.
 *
 * @param bytes at most what it adds to an assignment record
 */
public record Waiting(
    String id,
    long release,
    long processing,
    long delivery,
    int level,
    OptionalLong due,
    int bytes) {

  public static Waiting of(Order.Submit order, long now) {
    return new Waiting(
        order.jobId(),
        order.release().orElse(now),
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
  public boolean covers(Waiting other) {
    return release >= other.release
        && processing >= other.processing
        && deadline() <= other.deadline()
        && due.isPresent() == other.due.isPresent();
  }
}
