package dev.ovenbird.line.input;

import java.util.Optional;

/**
 * Defines, changes or retires a line.
 *
 * @param spec empty to retire the line
 * @param channel definitions on one channel arrive in order; across channels only time orders them
 */
public record Definition(Optional<LineSpec> spec, int channel, long sentAt) implements Input {

  /** Whether this was sent before a definition that has already arrived by another way. */
  public boolean overtakenBy(Definition other) {
    return channel != other.channel && sentAt < other.sentAt;
  }
}
