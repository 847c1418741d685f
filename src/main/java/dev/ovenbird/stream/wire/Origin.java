package dev.ovenbird.stream.wire;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The record that an input came from. It travels with the input, since the line may yet reject it.
 *
 * @param size of the record's value; -1 for a null value
 */
public record Origin(String topic, int partition, long offset, int size, ByteBuffer firstBytes) {

  private static final int MAX_BYTES_KEPT = 64 * 1024;

  public static Origin of(String topic, int partition, long offset, byte @Nullable [] value) {
    return value == null
        ? new Origin(topic, partition, offset, -1, ByteBuffer.allocate(0))
        : new Origin(
            topic,
            partition,
            offset,
            value.length,
            ByteBuffer.wrap(value, 0, Math.min(value.length, MAX_BYTES_KEPT)));
  }
}
