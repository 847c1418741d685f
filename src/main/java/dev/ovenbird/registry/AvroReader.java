package dev.ovenbird.registry;

import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads values written with any schema that resolves to a generated class's. Thread-safe. */
final class AvroReader<T> {
  private final Class<T> type;
  private final WriterSchemas schemas;

  AvroReader(RegistryConfig config, RegistryClient registry, Class<T> type) {
    this.type = type;
    schemas = new WriterSchemas(config, registry, type);
  }

  T read(@Nullable String topic, @Nullable Headers headers, byte[] value) {
    var frame = Frame.of(headers, value);
    WriterSchema schema =
        schemas
            .find(topic, frame.id())
            .orElseThrow(
                () ->
                    new BadRecordException(
                        frame.id()
                            + " is unknown to the registry. Use the registry that Ovenbird uses."));
    return type.cast(schema.read(value, frame.datumOffset()));
  }
}
