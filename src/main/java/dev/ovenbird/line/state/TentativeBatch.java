package dev.ovenbird.line.state;

/**
 * A tentative batch. It lists no jobs: each job belongs to the earliest-ending batch that it fits,
 * so a plan stays small however long the queue is.
 *
 * @param level the machine's
 */
public record TentativeBatch(String machineId, int level, long start, long end) {

  public long length() {
    return end - start;
  }

  public boolean fits(QueuedJob job) {
    return job.level() <= level && job.release() <= start && job.processing() <= length();
  }
}
