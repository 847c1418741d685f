package dev.ovenbird.stream;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Holds back planning and dispatching while input may be stale. Anything that interrupts the flow
 * of input shuts it, and only a catch-up begun after the last interruption opens it.
 */
final class Gate {

  private final AtomicLong interruptions = new AtomicLong(1);
  private volatile long caughtUpWith;

  void shut() {
    interruptions.incrementAndGet();
  }

  /** Begins a catch-up. The ticket is void once the gate has been shut again. */
  long ticket() {
    return interruptions.get();
  }

  void open(long ticket) {
    caughtUpWith = ticket;
  }

  boolean isOpen() {
    return caughtUpWith == interruptions.get();
  }
}
