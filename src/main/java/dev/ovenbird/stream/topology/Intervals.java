package dev.ovenbird.stream.topology;

import dev.ovenbird.config.Settings;
import java.time.Duration;
import org.apache.kafka.streams.StreamsConfig;

/**
 * How often the service commits and ticks, by the wall clock.
 *
 * @param commit between commits, unless the service is reading a backlog
 */
public record Intervals(Duration commit) {

  private static final long DEFAULT_COMMIT_MS = 100;
  private static final long BACKLOG_COMMIT_MS = 500;
  private static final long MAX_TICK_MS = 100;

  public static Intervals of(Settings settings) {
    Object millis =
        settings
            .streamsProperties()
            .getOrDefault(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, DEFAULT_COMMIT_MS);
    return new Intervals(Duration.ofMillis(Long.parseLong(millis.toString().strip())));
  }

  /** Streams commits by itself at this interval. {@link CommitPace} asks for the other commits. */
  public Duration commitInBacklog() {
    return Duration.ofMillis(Math.max(commit.toMillis(), BACKLOG_COMMIT_MS));
  }

  /** Twice per commit, since what a tick decides shows only then. */
  public Duration tick() {
    return Duration.ofMillis(Math.max(1, Math.min(commit.toMillis() / 2, MAX_TICK_MS)));
  }
}
