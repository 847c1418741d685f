package dev.ovenbird.registry;

import java.util.Optional;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** The record is at fault, so trying again cannot help. The message is for its producer. */
final class BadRecordException extends SerializationException {
  private static final long serialVersionUID = 1;

  private transient @Nullable GenericRecord record;

  BadRecordException(String reason) {
    super(reason);
  }

  BadRecordException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }

  /** Keeps the datum as its producer wrote it, so that a rejection can say whose it is. */
  BadRecordException about(Optional<Object> datum) {
    record = datum.orElse(null) instanceof GenericRecord written ? written : null;
    return this;
  }

  Optional<String> textField(String name) {
    return record != null && record.hasField(name) && record.get(name) instanceof CharSequence text
        ? Optional.of(text.toString())
        : Optional.empty();
  }
}
