package dev.ovenbird.registry;

import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** The record is at fault, so trying again cannot help. The message is for its producer. */
final class BadRecordException extends SerializationException {
  private static final long serialVersionUID = 1;

  BadRecordException(String reason) {
    super(reason);
  }

  BadRecordException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
