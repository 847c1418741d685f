package dev.ovenbird.config;

import dev.ovenbird.registry.RegistryConfig;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.streams.StreamsConfig;

/** Knows the names that belong to Kafka and to the registry, and so which names are mistyped. */
final class PassThroughSettings {
  private static final Set<String> REGISTRY = RegistryConfig.definition().names();

  /** Kafka Streams hands a property with one of these prefixes to that client alone. */
  private static final List<String> CLIENT_PREFIXES =
      List.of(
          "main.consumer.",
          "restore.consumer.",
          "global.consumer.",
          "consumer.",
          "producer.",
          "admin.");

  /** After one of these prefixes any name is allowed. */
  private static final List<String> OPEN_PREFIXES =
      List.of(
          "topic.",
          "config.providers.",
          "client.tag.",
          "metrics.context.",
          RegistryConfig.HEADER_PREFIX);

  /** With these, a plain client would pose as the service, or join its group. */
  private static final Set<String> IDENTITY =
      Set.of("group.id", "group.instance.id", "group.protocol", "transactional.id");

  /** How the names start that only Confluent's serde knows. */
  private static final List<String> CONFLUENT_PREFIXES =
      List.of(
          "avro.",
          "bearer.auth.",
          "context.name.",
          "id.compatibility.",
          "key.schema.id.",
          "key.subject.",
          "latest.",
          "max.schemas.",
          "propagate.",
          "rule.",
          "schema.",
          "specific.",
          "subject.name.",
          "use.latest.",
          "use.schema.",
          "validation.rules.",
          "value.schema.id.");

  private PassThroughSettings() {}

  /** Loaded on first use, since Kafka's definitions take a while and most runs need none. */
  private static final class KafkaDefinitions {
    static final List<ConfigDef> CLIENTS =
        List.of(
            ConsumerConfig.configDef(), ProducerConfig.configDef(), AdminClientConfig.configDef());
    static final ConfigDef STREAMS = StreamsConfig.configDef();

    static Stream<ConfigDef> all() {
      return Stream.concat(Stream.of(STREAMS), CLIENTS.stream());
    }
  }

  static boolean isForRegistry(String name) {
    return REGISTRY.contains(name)
        || name.startsWith(RegistryConfig.TLS_PREFIX)
        || name.startsWith(RegistryConfig.HEADER_PREFIX);
  }

  /** Such a name may be a letter off one of ours, as use.schema.guid is, and yet be no mistake. */
  static boolean isForConfluentSerde(String name) {
    return !isForRegistry(name) && CONFLUENT_PREFIXES.stream().anyMatch(name::startsWith);
  }

  /** Unknown names are included, since a login module or an interceptor may want them. */
  static boolean isForPlainClients(String name) {
    if (IDENTITY.contains(name)
        || name.startsWith("topic.")
        || !withoutClientPrefix(name).equals(name)) {
      return false;
    }
    return KafkaDefinitions.CLIENTS.stream().anyMatch(client -> client.names().contains(name))
        || !KafkaDefinitions.STREAMS.names().contains(name);
  }

  /**
   * Checks a name that is not Ovenbird's own, and its value where Kafka defines one.
   *
   * @return whether the name is known
   * @throws ConfigException if it is a few letters off a known name, or the value is wrong
   */
  static boolean check(String name, String value) {
    if (REGISTRY.contains(name)) {
      return true;
    }
    String bare =
        name.startsWith(RegistryConfig.TLS_PREFIX + "ssl.")
            ? name.substring(RegistryConfig.TLS_PREFIX.length())
            : withoutClientPrefix(name);
    List<ConfigDef.ConfigKey> keys =
        KafkaDefinitions.all().flatMap(d -> Stream.ofNullable(d.configKeys().get(bare))).toList();
    if (!keys.isEmpty()) {
      checkValue(name, value, keys.get(0));
      return true;
    }
    boolean isOpen = OPEN_PREFIXES.stream().anyMatch(name::startsWith);
    Optional<String> meant = nearest(bare);
    if (meant.isPresent()) {
      throw new ConfigException(
          "There is no setting %s. Did you mean %s?"
              .formatted(name, name.substring(0, name.length() - bare.length()) + meant.get()));
    }
    return isOpen;
  }

  private static void checkValue(String name, String value, ConfigDef.ConfigKey key) {
    // A config provider fills in ${...} later, and a class may be on a plug-in's path.
    if (!value.contains("${") && key.type != ConfigDef.Type.CLASS) {
      Object parsed = ConfigDef.parseType(name, value, key.type);
      if (key.validator != null) {
        key.validator.ensureValid(name, parsed);
      }
      if (key.name.equals(SaslConfigs.SASL_JAAS_CONFIG)) {
        checkJaas(name, parsed);
      }
    }
  }

  /** Kafka's own complaint would quote the part that it cannot parse, often the password. */
  private static void checkJaas(String name, Object entry) {
    try {
      JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, entry));
    } catch (IllegalArgumentException | KafkaException e) {
      throw new ConfigException(
          name + " must look like: LoginModuleClass required username=\"...\" password=\"...\";");
    }
  }

  private static String withoutClientPrefix(String name) {
    return CLIENT_PREFIXES.stream()
        .filter(name::startsWith)
        .findFirst()
        .map(prefix -> name.substring(prefix.length()))
        .orElse(name);
  }

  private static Optional<String> nearest(String name) {
    Set<String> known = new HashSet<>(REGISTRY);
    known.addAll(SettingDefinitions.OWN.names());
    KafkaDefinitions.all().forEach(definition -> known.addAll(definition.names()));
    return Spelling.nearest(name, known);
  }
}
