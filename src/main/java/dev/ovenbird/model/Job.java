package dev.ovenbird.model;

import java.util.OptionalLong;

/**
 * One piece of work for a batch machine.
 *
 * @param id names the job; unique within an instance
 * @param release the earliest start
 * @param processing how long the job must stay in the machine
 * @param delivery how long the job needs after it leaves the machine
 * @param minMachine the least capable machine that may run it, counted from 1
 * @param due when it should be delivered; may lie before the origin
 */
public record Job(
    String id, long release, long processing, long delivery, int minMachine, OptionalLong due) {

  /** The largest time or duration. Sums of a thousand such values still fit a {@code long}. */
  public static final long MAX_TIME = 1L << 53;

  public Job {
    requireWithin(id, "release", release, 0);
    requireWithin(id, "processing", processing, 0);
    requireWithin(id, "delivery", delivery, 0);
    requireWithin(id, "due", due.orElse(0), -MAX_TIME);
    if (minMachine < 1) {
      throw new IllegalArgumentException(
          "job %s: minMachine is %d, but machines count from 1".formatted(id, minMachine));
    }
  }

  /** A job with no due date. */
  public Job(String id, long release, long processing, long delivery, int minMachine) {
    this(id, release, processing, delivery, minMachine, OptionalLong.empty());
  }

  /** This job, due at the given time. */
  public Job dueAt(long time) {
    return new Job(id, release, processing, delivery, minMachine, OptionalLong.of(time));
  }

  /**
   * How long after its due date this job is delivered; negative if it is early.
   *
   * @param end when its batch ends
   * @param blankDue stands in if it has no due date; see {@link Instance#blankDue}
   */
  public long lateness(long end, long blankDue) {
    return end + delivery - due.orElse(blankDue);
  }

  private static void requireWithin(String id, String field, long value, long least) {
    if (value < least || value > MAX_TIME) {
      throw new IllegalArgumentException(
          "job %s: %s is %d, but must be from %d to %d"
              .formatted(id, field, value, least, MAX_TIME));
    }
  }
}
