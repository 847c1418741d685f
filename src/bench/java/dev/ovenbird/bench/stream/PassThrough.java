package dev.ovenbird.bench.stream;

import dev.ovenbird.config.Settings;
import dev.ovenbird.events.JobEvent;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** The baseline: reads each job as Avro and writes it again, exactly once, and nothing else. */
public final class PassThrough {

  private PassThrough() {}

  static String copies(Settings settings) {
    return settings.topics().prefix() + ".copies";
  }

  /** Takes the brokers, the registry, the topic prefix and a state directory. */
  public static void main(String[] args) {
    Settings settings =
        Settings.of(
            Map.of(
                Settings.BOOTSTRAP_SERVERS, args[0],
                Settings.SCHEMA_REGISTRY_URL, args[1],
                Settings.TOPIC_PREFIX, args[2],
                Settings.STATE_DIR, args[3]));
    var builder = new StreamsBuilder();
    builder.stream(
            settings.topics().jobs(),
            Consumed.with(Serdes.String(), settings.serde(JobEvent.class)))
        .to(copies(settings), Produced.with(Serdes.String(), settings.serde(JobEvent.class)));
    Map<String, Object> properties = settings.streamsProperties();
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    // As in the service.
    properties.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 * 1024);
    new KafkaStreams(builder.build(), new StreamsConfig(properties)).start();
  }
}
