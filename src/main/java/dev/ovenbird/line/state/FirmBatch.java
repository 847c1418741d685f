package dev.ovenbird.line.state;

/**
 * A batch that has been assigned to a machine. Its jobs are kept apart, as {@link BatchPart}s.
 *
 * @param start as assigned; it never changes
 * @param end as assigned; it never changes
 * @param reported whether the line had reports when the batch was assigned
 * @param since when it entered its stage
 */
public record FirmBatch(
    String id,
    String machineId,
    long start,
    long end,
    int jobCount,
    int parts,
    boolean reported,
    Stage stage,
    long since) {

  /** A batch only moves forward, except that a report can bring a revoked one back. */
  public enum Stage {
    ASSIGNED,
    RUNNING,
    COMPLETED,
    FAILED,
    REVOKED;

    public boolean open() {
      return this == ASSIGNED || this == RUNNING;
    }
  }

  public FirmBatch at(Stage next, long time) {
    return new FirmBatch(id, machineId, start, end, jobCount, parts, reported, next, time);
  }

  /** When it really started, or else is meant to. */
  public long expectedStart() {
    return stage == Stage.RUNNING ? since : start;
  }

  /** When it ends if it takes as long as planned. */
  public long expectedEnd() {
    return expectedStart() + (end - start);
  }
}
