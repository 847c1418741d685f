package dev.ovenbird.stream.recovery;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.common.errors.RetriableException;

/**
 * Decides whether a dead stream thread is replaced or ends the service. The exception cannot tell:
 * in an outage Kafka's clients also throw plain ones. So a thread is replaced, which goes back to
 * the last commit, until too many have died in one period outside an outage.
 */
public final class ThreadRestartPolicy {

  private static final int MAX_DEATHS = 5;
  private static final Duration PERIOD = Duration.ofMinutes(10);

  private final Deque<Instant> recentDeaths = new ArrayDeque<>();

  public synchronized boolean allowsRestart(Throwable error, boolean brokerAway, Instant now) {
    boolean outage = brokerAway;
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof Error) {
        return false;
      }
      outage |= cause instanceof RetriableException;
    }
    if (outage) {
      return true;
    }
    recentDeaths.removeIf(time -> time.isBefore(now.minus(PERIOD)));
    recentDeaths.add(now);
    return recentDeaths.size() < MAX_DEATHS;
  }
}
