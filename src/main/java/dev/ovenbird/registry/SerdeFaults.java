package dev.ovenbird.registry;

import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.util.Optional;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.InvalidNumberEncodingException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;

/** Tells a bad record from an outage, so that no good record is rejected. */
public final class SerdeFaults {
  private static final int MAX_CAUSES = 32;

  private SerdeFaults() {}

  /**
   * Whether a serde's failure is anything but the record's fault. If so, the record must be tried
   * again; if not, the failure's message says what is wrong with it.
   *
   * <p>Other serdes, Confluent's among them, wrap refused connections and corrupt data alike in a
   * {@link SerializationException}, so the causes decide.
   */
  public static boolean isOutage(Throwable failure) {
    boolean blamesRecord = false;
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
      if (cause instanceof BadRecordException || isDecodingFailure(cause)) {
        return false;
      }
      if (cause.getClass().getSimpleName().equals("RestClientException")) {
        return !isUnknownSchema(cause);
      }
      if (isEnvironmentFailure(cause)) {
        return true;
      }
      blamesRecord |= cause instanceof SerializationException;
    }
    return !blamesRecord;
  }

  /** A text field of the record that was refused, if that much of it could be read. */
  public static Optional<String> textField(Throwable failure, String name) {
    return failure instanceof BadRecordException bad ? bad.textField(name) : Optional.empty();
  }

  private static boolean isDecodingFailure(Throwable cause) {
    return cause instanceof EOFException
        || cause instanceof InvalidNumberEncodingException
        || cause instanceof AvroRuntimeException
        || cause instanceof BufferUnderflowException
        || cause instanceof StackOverflowError;
  }

  private static boolean isEnvironmentFailure(Throwable cause) {
    return cause instanceof RegistryException
        || cause instanceof IOException
        || cause instanceof ApiException
        || cause instanceof ConfigException
        || cause instanceof InterruptException
        || cause instanceof InterruptedException
        || cause instanceof SecurityException
        || cause instanceof LinkageError;
  }

  /** By reflection, since Confluent's class is only there when a user has swapped it in. */
  private static boolean isUnknownSchema(Throwable restFailure) {
    try {
      Object code = restFailure.getClass().getMethod("getErrorCode").invoke(restFailure);
      return code instanceof Integer number && number == RegistryClient.NO_SUCH_SCHEMA;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
