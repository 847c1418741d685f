package dev.ovenbird.registry;

import dev.ovenbird.embedded.EmbeddedRegistry;
import dev.ovenbird.events.JobAction;
import dev.ovenbird.events.JobEvent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** A running registry, and ways to write as other producers do. */
abstract class LocalRegistry {
  static final JobEvent JOB =
      new JobEvent(
          JobAction.SUBMIT,
          "ovens",
          "Öfen 1",
          2L,
          Instant.parse("2030-01-01T08:00:00Z"),
          60_000L,
          5L,
          3,
          null,
          Map.of("lot", "7"));

  static EmbeddedRegistry registry;

  final String topic = UUID.randomUUID().toString();

  @BeforeAll
  static void start(@TempDir Path directory) {
    registry = new EmbeddedRegistry(directory, 0);
    registry.start();
  }

  @AfterAll
  static void stop() {
    registry.close();
  }

  /** A serde with these names and values as its settings. */
  static AvroSerde<JobEvent> serde(String... settings) {
    Map<String, String> map = new HashMap<>(Map.of(RegistryConfig.URL, registry.url()));
    for (int i = 0; i < settings.length; i += 2) {
      map.put(settings[i], settings[i + 1]);
    }
    return new AvroSerde<>(JobEvent.class, map);
  }

  static RegistryClient client() {
    return new RegistryClient(new RegistryConfig(Map.of(RegistryConfig.URL, registry.url())));
  }

  /** Parses JSON that has ' for ". */
  static Schema schema(String json) {
    return new Schema.Parser().parse(json.replace('\'', '"'));
  }

  /** A JobEvent of the two required fields and these. */
  static Schema jobSchema(String moreFields) {
    return schema(
        "{'type':'record','name':'JobEvent','namespace':'dev.ovenbird.events','fields':["
            + "{'name':'lineId','type':'string'},{'name':'jobId','type':'string'}"
            + (moreFields.isEmpty() ? "" : "," + moreFields)
            + "]}");
  }

  /** The five bytes that name this schema, which is registered under a subject of its own. */
  static byte[] prefix(Schema schema) {
    return client().register(UUID.randomUUID().toString(), schema).id().toBytes();
  }

  /** A value in the wire format, from Avro's JSON encoding with ' for ". */
  static byte[] written(Schema schema, String json) throws IOException {
    Object datum =
        new GenericDatumReader<>(schema)
            .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"')));
    var out = new ByteArrayOutputStream();
    out.writeBytes(prefix(schema));
    new GenericDatumWriter<>(schema)
        .write(datum, EncoderFactory.get().directBinaryEncoder(out, null));
    return out.toByteArray();
  }
}
