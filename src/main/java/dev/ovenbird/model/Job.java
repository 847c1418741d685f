package dev.ovenbird.model;

import java.util.OptionalLong;
import java.util.Set;

/**
 * One piece of work for a batch machine.
 *
 * @param id names the job; unique within an instance
 * @param release the earliest start
 * @param processing how long the job must stay in the machine
 * @param delivery how long the job needs after it leaves the machine
 * @param minMachine the least {@link Machine#level} that may run it, counted from 1
 * @param due when it should be delivered; may lie before the origin
 * @param size the room that it takes, rounded to six decimals
 * @param family its recipe, or {@link #NO_FAMILY}. A batch holds one family.
 * @param machines the ids of the machines that may run it; empty for any
 * @param maxProcessing the longest that it may stay in the machine
 * @param lateCost the weight of its tardiness
 */
public record Job(
    String id,
    long release,
    long processing,
    long delivery,
    int minMachine,
    OptionalLong due,
    double size,
    String family,
    Set<String> machines,
    OptionalLong maxProcessing,
    double lateCost) {

  /** The largest time or duration. Sums of a thousand such values still fit a {@code long}. */
  public static final long MAX_TIME = 1L << 53;

  public static final double MAX_LATE_COST = 1e9;

  /** The family that all jobs without one share. */
  public static final String NO_FAMILY = "";

  public Job {
    requireWithin(id, "release", release, 0);
    requireWithin(id, "processing", processing, 0);
    requireWithin(id, "delivery", delivery, 0);
    requireWithin(id, "due", due.orElse(0), -MAX_TIME);
    requireWithin(id, "maxProcessing", maxProcessing.orElse(MAX_TIME), processing);
    requireAtMost(id, "size", size, Sizes.MAX_SIZE);
    requireAtMost(id, "lateCost", lateCost, MAX_LATE_COST);
    if (minMachine < 1) {
      throw new IllegalArgumentException(
          "job %s: minMachine is %d, but machines count from 1".formatted(id, minMachine));
    }
    size = Sizes.rounded(size);
    machines = Set.copyOf(machines);
  }

  /** A job of size 1 and no family, which may stay in any machine of its level for any time. */
  public Job(
      String id, long release, long processing, long delivery, int minMachine, OptionalLong due) {
    this(
        id,
        release,
        processing,
        delivery,
        minMachine,
        due,
        1,
        NO_FAMILY,
        Set.of(),
        OptionalLong.empty(),
        1);
  }

  /** A job with no due date. */
  public Job(String id, long release, long processing, long delivery, int minMachine) {
    this(id, release, processing, delivery, minMachine, OptionalLong.empty());
  }

  /** This job, due at the given time. */
  public Job dueAt(long time) {
    return withTimes(release, OptionalLong.of(time));
  }

  /** This job with another release and due date. */
  public Job withTimes(long release, OptionalLong due) {
    return new Job(
        id,
        release,
        processing,
        delivery,
        minMachine,
        due,
        size,
        family,
        machines,
        maxProcessing,
        lateCost);
  }

  public Job withSize(double size) {
    return new Job(
        id,
        release,
        processing,
        delivery,
        minMachine,
        due,
        size,
        family,
        machines,
        maxProcessing,
        lateCost);
  }

  public Job withFamily(String family) {
    return new Job(
        id,
        release,
        processing,
        delivery,
        minMachine,
        due,
        size,
        family,
        machines,
        maxProcessing,
        lateCost);
  }

  public Job withMachines(Set<String> machines) {
    return new Job(
        id,
        release,
        processing,
        delivery,
        minMachine,
        due,
        size,
        family,
        machines,
        maxProcessing,
        lateCost);
  }

  public Job withMaxProcessing(long longest) {
    return new Job(
        id,
        release,
        processing,
        delivery,
        minMachine,
        due,
        size,
        family,
        machines,
        OptionalLong.of(longest),
        lateCost);
  }

  public Job withLateCost(double lateCost) {
    return new Job(
        id,
        release,
        processing,
        delivery,
        minMachine,
        due,
        size,
        family,
        machines,
        maxProcessing,
        lateCost);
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

  private static void requireAtMost(String id, String field, double value, double most) {
    if (!(value >= 0 && value <= most)) {
      throw new IllegalArgumentException(
          "job %s: %s is %s, but must be from 0 to %d".formatted(id, field, value, (long) most));
    }
  }
}
