package dev.ovenbird.cli.planning;

import java.time.Duration;

/** Says when another line of progress is due: never for quick work, and seldom for long work. */
final class ProgressInterval {

  private static final Duration MIN_PAUSE = Duration.ofSeconds(2);

  private final long started = System.nanoTime();
  private Duration next = MIN_PAUSE;

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - started);
  }

  boolean lineDue() {
    Duration elapsed = elapsed();
    if (elapsed.compareTo(next) < 0) {
      return false;
    }
    next = elapsed.plus(MIN_PAUSE).plus(elapsed.dividedBy(10));
    return true;
  }
}
