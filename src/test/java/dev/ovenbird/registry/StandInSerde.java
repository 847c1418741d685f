package dev.ovenbird.registry;

import java.io.IOException;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Reads as Confluent's serde does: by Avro's resolution alone, and with a cast that fails on a
 * schema of another type. It writes with the built-in serde.
 */
public final class StandInSerde<T extends SpecificRecord> implements Serde<T> {

  private Class<T> type;
  private Map<String, ?> address;

  @Override
  @SuppressWarnings("unchecked")
  public void configure(Map<String, ?> settings, boolean isKey) {
    address = Map.of(RegistryConfig.URL, settings.get(RegistryConfig.URL));
    try {
      type = (Class<T>) Class.forName((String) settings.get("specific.avro.value.type"));
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(e);
    }
  }

  @Override
  public Serializer<T> serializer() {
    return new AvroSerde<>(type, address).serializer();
  }

  @Override
  public Deserializer<T> deserializer() {
    var registry = new RegistryClient(new RegistryConfig(address));
    SpecificData model = SpecificData.getForClass(type);
    return (topic, value) -> {
      SchemaId id = SchemaId.read(value, "the value");
      Schema writer;
      try {
        writer = registry.schema(id, topic + "-value").orElseThrow(SerializationException::new);
      } catch (BadRecordException notAvro) {
        throw new ClassCastException("not an AvroSchema");
      }
      try {
        var decoder =
            DecoderFactory.get().binaryDecoder(value, id.size(), value.length - id.size(), null);
        return new SpecificDatumReader<T>(writer, model.getSchema(type), model).read(null, decoder);
      } catch (IOException | RuntimeException e) {
        throw new SerializationException("Error deserializing Avro message for " + id, e);
      }
    };
  }
}
