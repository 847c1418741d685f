package dev.ovenbird.registry;

import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Which schema a record's value names, and where in the value its Avro datum starts. */
record Frame(SchemaId id, int datumOffset) {

  /** An id in the header overrides one in front of the value, as in Confluent's serializers. */
  static Frame of(@Nullable Headers headers, byte[] value) {
    Header header = headers == null ? null : headers.lastHeader(SchemaId.HEADER);
    if (header != null && header.value() != null) {
      return new Frame(SchemaId.read(header.value(), "header " + SchemaId.HEADER), 0);
    }
    SchemaId id = SchemaId.read(value, "the value");
    return new Frame(id, id.size());
  }
}
