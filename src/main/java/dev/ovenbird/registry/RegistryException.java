package dev.ovenbird.registry;

import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The registry is down, refuses us, or lacks what we need to write. No record is at fault. */
public final class RegistryException extends KafkaException {
  private static final long serialVersionUID = 1;

  private final boolean temporary;

  private RegistryException(String message, boolean temporary, @Nullable Throwable cause) {
    super(message, cause);
    this.temporary = temporary;
  }

  static RegistryException unavailable(String message, @Nullable Throwable cause) {
    return new RegistryException(message, true, cause);
  }

  static RegistryException refused(String message) {
    return new RegistryException(message, false, null);
  }

  /** Whether this may pass by itself. If not, somebody must change a setting or a subject. */
  public boolean isTemporary() {
    return temporary;
  }
}
