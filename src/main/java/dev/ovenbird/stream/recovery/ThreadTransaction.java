package dev.ovenbird.stream.recovery;

import java.time.Duration;

/**
 * How a stream thread's transaction stands. Its {@link GuardedProducer} keeps this up to date, for
 * the thread's consumer, stores and processors, which Streams does not tell.
 */
public final class ThreadTransaction {

  private static final ThreadLocal<ThreadTransaction> OF_THREAD =
      ThreadLocal.withInitial(ThreadTransaction::new);

  private boolean uncommitted;
  private boolean rewindOwed;
  private long committedAtNanos = System.nanoTime();

  private ThreadTransaction() {}

  public static ThreadTransaction current() {
    return OF_THREAD.get();
  }

  /** Whether the thread's tasks may have written something that has not been committed. */
  public boolean uncommitted() {
    return uncommitted;
  }

  public Duration sinceCommit() {
    return Duration.ofNanos(System.nanoTime() - committedAtNanos);
  }

  void begun() {
    uncommitted = true;
  }

  void committed() {
    committedAtNanos = System.nanoTime();
    uncommitted = false;
  }

  void aborted() {
    rewindOwed = true;
  }

  /** The thread has given up all its tasks, and with them all that they had not committed. */
  void tasksClosed() {
    uncommitted = false;
    rewindOwed = false;
  }

  /** Whether the thread has aborted a transaction since the last call. */
  boolean takeRewind() {
    boolean owed = rewindOwed;
    rewindOwed = false;
    return owed;
  }
}
