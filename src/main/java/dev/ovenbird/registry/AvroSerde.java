package dev.ovenbird.registry;

import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one generated Avro class as record values in Confluent's wire format.
 * Thread-safe. It asks the registry once per schema and topic; {@link SerdeFaults} classifies its
 * failures. Null stays null in both directions.
 */
public final class AvroSerde<T extends SpecificRecord> implements Serde<T> {
  private final AvroWriter<T> writer;
  private final AvroReader<T> reader;

  /** The settings are those of {@link RegistryConfig}. */
  public AvroSerde(Class<T> type, Map<String, ?> settings) {
    GeneratedClasses.trust();
    var config = new RegistryConfig(settings);
    var registry = new RegistryClient(config);
    writer = new AvroWriter<>(config, registry, type);
    reader = new AvroReader<>(config, registry, type);
  }

  @Override
  public Serializer<T> serializer() {
    return new Serializer<>() {
      @Override
      public byte @Nullable [] serialize(String topic, @Nullable T record) {
        return serialize(topic, null, record);
      }

      @Override
      public byte @Nullable [] serialize(
          String topic, @Nullable Headers headers, @Nullable T record) {
        return record == null ? null : writer.write(topic, headers, record);
      }
    };
  }

  @Override
  public Deserializer<T> deserializer() {
    return new Deserializer<>() {
      @Override
      public @Nullable T deserialize(String topic, byte @Nullable [] value) {
        return deserialize(topic, null, value);
      }

      @Override
      public @Nullable T deserialize(
          String topic, @Nullable Headers headers, byte @Nullable [] value) {
        return value == null ? null : reader.read(topic, headers, value);
      }
    };
  }
}
