package dev.ovenbird.registry;

import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The registry is down, refuses us, or lacks what we need to write. No record is at fault. */
public final class RegistryException extends KafkaException {
  private static final long serialVersionUID = 1;

  private enum Kind {
    UNAVAILABLE,
    REFUSED,
    FORBIDDEN
  }

  private final Kind kind;

  private RegistryException(String message, Kind kind, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  static RegistryException unavailable(String message, @Nullable Throwable cause) {
    return new RegistryException(message, Kind.UNAVAILABLE, cause);
  }

  static RegistryException refused(String message) {
    return new RegistryException(message, Kind.REFUSED, null);
  }

  static RegistryException forbidden(String message) {
    return new RegistryException(message, Kind.FORBIDDEN, null);
  }

  /** Whether this may pass by itself. If not, somebody must change a setting or a subject. */
  public boolean isTemporary() {
    return kind == Kind.UNAVAILABLE;
  }

  /** Whether the registry knows this user, but denies the right to what was asked for. */
  boolean isForbidden() {
    return kind == Kind.FORBIDDEN;
  }
}
