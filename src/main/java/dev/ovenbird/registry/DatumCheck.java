package dev.ovenbird.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.avro.Schema;

/**
 * Walks an Avro datum without building it. Avro's readers believe the lengths and counts that they
 * read; after this check they may, and a fault has been pinned to its field.
 */
final class DatumCheck {
  private static final int MAX_DEPTH = 64;

  // Nulls and empty records take no bytes, so a datum's size alone does not bound the work.
  private static final int VALUES_PER_BYTE = 4;
  private static final int SPARE_VALUES = 10_000;

  private final byte[] bytes;
  private int position;
  private long valuesLeft;

  private DatumCheck(byte[] bytes, int offset) {
    this.bytes = bytes;
    position = offset;
    valuesLeft = (long) bytes.length * VALUES_PER_BYTE + SPARE_VALUES;
  }

  /** Throws a {@link BadRecordException} unless a sound datum starts at the offset. */
  static void verify(Schema writer, byte[] bytes, int offset) {
    try {
      new DatumCheck(bytes, offset).value(writer, 0);
    } catch (Fault fault) {
      throw new BadRecordException(fault.reason(), null);
    }
  }

  private void value(Schema schema, int depth) {
    if (depth > MAX_DEPTH) {
      throw new Fault("is nested more than " + MAX_DEPTH + " deep");
    }
    if (--valuesLeft < 0) {
      throw new Fault("holds far more values than bytes");
    }
    switch (schema.getType()) {
      case NULL -> {}
      case BOOLEAN -> skip(1);
      case FLOAT -> skip(4);
      case DOUBLE -> skip(8);
      case FIXED -> skip(schema.getFixedSize());
      case LONG -> number();
      case INT -> integer();
      case BYTES -> skip(number());
      case STRING -> string();
      case ENUM -> index(schema.getEnumSymbols().size(), "symbol");
      case UNION -> value(schema.getTypes().get(index(schema.getTypes().size(), "branch")), depth);
      case ARRAY -> blocks(schema.getElementType(), false, depth + 1);
      case MAP -> blocks(schema.getValueType(), true, depth + 1);
      case RECORD -> fields(schema.getFields(), depth + 1);
    }
  }

  private void fields(List<Schema.Field> fields, int depth) {
    for (int i = 0; i < fields.size(); i++) {
      try {
        value(fields.get(i).schema(), depth);
      } catch (Fault fault) {
        fault.path.addFirst(fields.get(i).name());
        throw fault;
      }
    }
  }

  private void blocks(Schema item, boolean keyed, int depth) {
    for (long count = number(); count != 0; count = number()) {
      if (count > valuesLeft || count < -valuesLeft) {
        throw new Fault(
            "claims %s items, but %d bytes remain"
                .formatted(Long.toUnsignedString(count < 0 ? -count : count), remaining()));
      }
      // A negative count comes with the block's size, which a reader may jump by.
      long claimedSize = count < 0 ? number() : 0;
      int start = position;
      for (long i = Math.abs(count); i > 0; i--) {
        if (keyed) {
          string();
        }
        value(item, depth);
      }
      if (count < 0 && claimedSize != position - start) {
        throw new Fault("claims %d bytes, but takes %d".formatted(claimedSize, position - start));
      }
    }
  }

  /** Java would read every malformed sequence as U+FFFD, and so make different ids equal. */
  private void string() {
    long length = number();
    int start = position;
    skip(length);
    for (int i = start; i < position; i++) {
      if (bytes[i] < 0) {
        try {
          UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, i, position - i));
          return;
        } catch (CharacterCodingException e) {
          throw new Fault("is not UTF-8");
        }
      }
    }
  }

  private int index(int choices, String what) {
    int index = integer();
    if (index < 0 || index >= choices) {
      throw new Fault("picks %s %d of %d".formatted(what, index, choices));
    }
    return index;
  }

  private int integer() {
    int start = position;
    long number = number();
    if (number != (int) number || position - start > 5) {
      throw new Fault("holds " + number + ", which is no Avro int");
    }
    return (int) number;
  }

  private long number() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      if (position == bytes.length) {
        throw new Fault("is truncated");
      }
      byte next = bytes[position++];
      zigzag |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw new Fault("holds a number longer than 64 bits");
  }

  private void skip(long length) {
    if (length < 0 || length > remaining()) {
      throw new Fault(
          "is truncated or corrupt: it claims %d bytes, but %d remain"
              .formatted(length, remaining()));
    }
    position += (int) length;
  }

  private int remaining() {
    return bytes.length - position;
  }

  /** Gathers the field's path as it unwinds, so that sound records pay nothing for it. */
  private static final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MAX_NAMES = 4;

    private final transient Deque<String> path = new ArrayDeque<>();

    Fault(String problem) {
      super(problem, null, false, false);
    }

    String reason() {
      String field = String.join(".", path.stream().limit(MAX_NAMES).toList());
      return "%s %s. Check that the value is whole, and written with the schema that it names."
          .formatted(path.isEmpty() ? "the value" : "field " + field, getMessage());
    }
  }
}
