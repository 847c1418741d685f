package dev.ovenbird.cli.client;

import dev.ovenbird.config.ClusterException;
import java.util.Optional;
import java.util.function.Supplier;

/** For checks that read topics, which a user who only sends need not have the right to read. */
final class OptionalReads {

  private OptionalReads() {}

  /** What was read, or empty if this user may not read it. */
  static <T> Optional<T> unlessDenied(Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (ClusterException e) {
      if (!e.isDenial()) {
        throw e;
      }
      return Optional.empty();
    }
  }
}
