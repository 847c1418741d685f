package dev.ovenbird.registry;

import java.nio.ByteBuffer;
import java.util.UUID;

/** How a record names its writer's schema, in front of its value or in a header. */
sealed interface SchemaId {
  String HEADER = "__value_schema_id";

  /** How many bytes {@link #toBytes} gives. */
  int size();

  byte[] toBytes();

  /** Where the registry serves this schema. */
  String path();

  /** Reads the id at the start of these bytes, which {@code place} names in a refusal. */
  static SchemaId read(byte[] bytes, String place) {
    if (bytes.length == 0) {
      throw new BadRecordException(place + " is empty. Send Avro in Confluent's wire format.");
    }
    if (bytes[0] != Serial.MAGIC && bytes[0] != Guid.MAGIC) {
      String found =
          bytes[0] == '{' ? "looks like JSON" : "starts with byte 0x%02x".formatted(bytes[0]);
      throw new BadRecordException(
          "%s %s. Send Avro in Confluent's wire format: a zero byte, the schema id, the datum."
              .formatted(place, found));
    }
    if (bytes.length < (bytes[0] == Serial.MAGIC ? Serial.SIZE : Guid.SIZE)) {
      throw new BadRecordException(
          "%s is truncated: it ends after %d bytes, inside the schema id."
              .formatted(place, bytes.length));
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    return buffer.get() == Serial.MAGIC
        ? new Serial(buffer.getInt())
        : new Guid(new UUID(buffer.getLong(), buffer.getLong()));
  }

  /** The number that one registry gave the schema. */
  record Serial(int number) implements SchemaId {
    private static final byte MAGIC = 0;
    private static final int SIZE = 5;

    @Override
    public int size() {
      return SIZE;
    }

    @Override
    public byte[] toBytes() {
      return ByteBuffer.allocate(SIZE).put(MAGIC).putInt(number).array();
    }

    @Override
    public String path() {
      return "/schemas/ids/" + number;
    }

    @Override
    public String toString() {
      return "schema id " + number;
    }
  }

  /** A hash of the schema, the same in every registry. */
  record Guid(UUID hash) implements SchemaId {
    private static final byte MAGIC = 1;
    private static final int SIZE = 17;

    @Override
    public int size() {
      return SIZE;
    }

    @Override
    public byte[] toBytes() {
      return ByteBuffer.allocate(SIZE)
          .put(MAGIC)
          .putLong(hash.getMostSignificantBits())
          .putLong(hash.getLeastSignificantBits())
          .array();
    }

    @Override
    public String path() {
      return "/schemas/guids/" + hash;
    }

    @Override
    public String toString() {
      return "schema GUID " + hash;
    }
  }
}
