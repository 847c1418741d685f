package dev.ovenbird.line.state;

/** A note to forget a job, or a batch with its jobs, once it has been remembered long enough. */
public record RetentionNote(long time, Kind kind, String id) {

  /** What the id names. */
  public enum Kind {
    JOB,
    BATCH
  }

  public TableKey key() {
    return new TableKey(time, kind + " " + id);
  }
}
