package dev.ovenbird.registry;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.FastReaderBuilder;
import org.apache.avro.specific.SpecificData;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads values written with any schema that resolves to a generated class's. Thread-safe. */
final class AvroReader<T> {
  private final RegistryClient registry;
  private final Class<T> type;
  private final SpecificData model;
  private final Schema schema;
  private final Map<SchemaId, Decoding<T>> decodings = new ConcurrentHashMap<>();

  private interface Decoding<T> {
    T decode(byte[] value, int offset);
  }

  AvroReader(RegistryClient registry, Class<T> type) {
    this.registry = registry;
    this.type = type;
    model = SpecificData.getForClass(type);
    schema = model.getSchema(type);
  }

  T read(@Nullable Headers headers, byte[] value) {
    Header header = headers == null ? null : headers.lastHeader(SchemaId.HEADER);
    if (header != null && header.value() != null) {
      return decoding(SchemaId.read(header.value(), "header " + SchemaId.HEADER)).decode(value, 0);
    }
    SchemaId id = SchemaId.read(value, "the value");
    return decoding(id).decode(value, id.size());
  }

  /** An unknown id is asked for anew each time: it may have been registered since. */
  private Decoding<T> decoding(SchemaId id) {
    Decoding<T> known = decodings.get(id);
    if (known == null) {
      Schema writer =
          registry
              .schema(id)
              .orElseThrow(
                  () ->
                      new BadRecordException(
                          id
                              + " is unknown to the registry. Use the registry that Ovenbird uses."));
      known = resolve(id, writer);
      decodings.put(id, known);
    }
    return known;
  }

  private Decoding<T> resolve(SchemaId id, Schema writer) {
    // Avro's readers ignore the name, and would take an Assignment for a line with no machines.
    if (!isNamedAlike(writer)) {
      return refusing(
          "%s describes a %s, but this topic takes a %s."
              .formatted(id, writer.getName(), schema.getName()));
    }
    DatumReader<Object> reader;
    try {
      reader = new FastReaderBuilder(model).createDatumReader(writer, schema);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      return refusing(mismatch(id, writer, e));
    }
    return (value, offset) -> {
      DatumCheck.verify(writer, value, offset);
      try {
        var decoder =
            DecoderFactory.get().binaryDecoder(value, offset, value.length - offset, null);
        return type.cast(reader.read(null, decoder));
      } catch (IOException | RuntimeException e) {
        throw new BadRecordException(mismatch(id, writer, e), e);
      }
    };
  }

  private boolean isNamedAlike(Schema writer) {
    return writer.isUnion()
        ? writer.getTypes().stream().anyMatch(this::isNamedAlike)
        : writer.getName().equals(schema.getName());
  }

  private String mismatch(SchemaId id, Schema writer, Throwable failure) {
    return "%s cannot be read as a %s: %s. Write with a compatible schema."
        .formatted(
            id,
            schema.getName(),
            Schemas.whyUnreadable(schema, writer).orElseGet(failure::toString));
  }

  private Decoding<T> refusing(String reason) {
    return (value, offset) -> {
      throw new BadRecordException(reason);
    };
  }
}
