package dev.ovenbird.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.ovenbird.events.JobEvent;
import dev.ovenbird.registry.RegistryConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {

  @Test
  void theReferencePageListsEachDefinition() throws IOException {
    assertThat(Files.readString(Path.of("docs/settings.md")))
        .contains(table(SettingDefinitions.OWN))
        .contains(table(RegistryConfig.definition()));
  }

  @Test
  void namesFollowThePrefixUnlessSet() {
    Settings settings = Settings.of(Map.of("topic.prefix", "fab2"));

    assertThat(settings.topics().reports()).isEqualTo("fab2.machine-reports");
    assertThat(settings.topics().rekey()).isEqualTo("fab2-by-line-repartition");
    assertThat(settings.with("application.id", "x").topics().rekey())
        .isEqualTo("x-by-line-repartition");
    assertThat(settings.topics().changelogs())
        .containsExactly("fab2-lines-changelog", "fab2-jobs-changelog");
    assertThat(settings.advertisedHttp()).isEqualTo("127.0.0.1:8080");
    assertThat(settings.with("http.host", "::1").advertisedHttp()).isEqualTo("[::1]:8080");
  }

  @Test
  void flagsOverrideVariablesWhichOverrideTheFile(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.properties"), "\uFEFFpartitions=1 \nhttp.port=1\nreplan.steps=1");
    Map<String, String> environment =
        Map.of(
            "OVENBIRD_CONFIG", file.toString(),
            "OVENBIRD_HTTP_PORT", "2",
            "OVENBIRD_REPLAN_STEPS", "2",
            "OVENBIRD_BOOTSTRAP_SERVER", "kafka:1",
            "OVENBIRD_DEBUG", "1",
            "OVENBIRD_PORT", "tcp://10.0.0.1:8080",
            "OVENBIRD_SERVICE_HOST", "10.0.0.1",
            "HOME", "/");

    assertThat(SettingSources.gather(Optional.empty(), environment, Map.of("replan.steps", "3")))
        .containsOnly(
            entry("partitions", "1"),
            entry("http.port", "2"),
            entry("replan.steps", "3"),
            entry("bootstrap.servers", "kafka:1"));
  }

  @Test
  void eachClientGetsThePropertiesThatAreMeantForIt() {
    Settings settings =
        Settings.of(
            Map.of(
                "security.protocol", "SSL",
                "num.stream.threads", "2",
                "producer.linger.ms", "7",
                "group.instance.id", "one",
                "basic.auth.user.info", "a:b",
                "topic.prefix", "fab2",
                "topic.min.insync.replicas", "2",
                "my.login.module.option", "x"));

    assertThat(settings.clientProperties())
        .containsOnlyKeys("bootstrap.servers", "security.protocol", "my.login.module.option");
    assertThat(settings.streamsProperties())
        .containsKeys("num.stream.threads", "producer.linger.ms", "group.instance.id", "state.dir")
        .containsEntry("application.id", "fab2")
        .doesNotContainKeys("basic.auth.user.info", "topic.prefix");
    assertThat(settings.topicProperties()).containsOnly(entry("min.insync.replicas", "2"));
    assertThat(settings.unknownNames()).containsExactly("my.login.module.option");
  }

  @ParameterizedTest
  @CsvSource({
    "bootstrap.server, kafka:9092, Did you mean bootstrap.servers?",
    "producer.lingerms, 5, Did you mean producer.linger.ms?",
    "topic.prefx, a, Did you mean topic.prefix?",
    "schema.registry.ssl.trustore.location, a, schema.registry.ssl.truststore.location?",
    "bootstrap.servers, kafka, Give host:port",
    "bootstrap.servers, kafka:70000, Give host:port",
    "schema.registry.url, registry:8081, must look like http://",
    "topic.prefix, a b, letters",
    "schema.registry.url, http://a_b:70000, must look like http://",
    "job.status.retention.ms, 30, Give milliseconds",
    "partitions, 0, at least 1",
    "replication.factor, 0, at least 1",
    "http.port, many, http.port",
    "commit.interval.ms, soon, commit.interval.ms",
    "security.protocol, TLS, SASL_SSL",
    "serde.class, java.lang.String, must implement",
    "serde.class, com.example.Absent, could not be found"
  })
  void refusesAMistakeAndSaysWhatToDo(String name, String value, String message) {
    assertThatThrownBy(() -> Settings.of(Map.of(name, value)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "sasl.jaas.config, Module required password=\"a\" hunter2;",
    "schema.registry.url, http://ada:hunter2 x@registry",
    "ssl.key.pasword, hunter2"
  })
  void aRefusalRepeatsNoSecret(String name, String value) {
    assertThatThrownBy(() -> Settings.of(Map.of(name, value)))
        .hasMessageContaining(name)
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @Test
  void printsNoSecret() {
    Map<String, String> secrets =
        Map.of(
            "ssl.key.password", "hunter2", "schema.registry.url", "https://ada:hunter2@registry/");

    assertThat(Settings.of(secrets).toString())
        .contains("https://registry")
        .doesNotContain("hunter2");
  }

  /** Remembers how it was configured. */
  public static final class OtherSerde extends Serdes.WrapperSerde<String> {
    static Map<String, ?> configuration;

    public OtherSerde() {
      super(Serdes.String().serializer(), Serdes.String().deserializer());
    }

    @Override
    public void configure(Map<String, ?> configs, boolean isKey) {
      configuration = isKey ? null : configs;
    }
  }

  @Test
  void swapsInAnotherSerdeWithConfluentsSettings() {
    Settings.of(Map.of("serde.class", OtherSerde.class.getName(), "max.retries", "9"))
        .serde(JobEvent.class);

    assertThat(Map.<String, Object>copyOf(OtherSerde.configuration))
        .containsEntry("schema.registry.url", "http://127.0.0.1:8081")
        .containsEntry("specific.avro.value.type", JobEvent.class.getName())
        .containsEntry("avro.remove.java.properties", "true")
        .containsEntry("max.retries", "9");
  }

  @ParameterizedTest
  @CsvSource({
    "bearer.auth.credentials.source, SASL_OAUTHBEARER_INHERIT, true",
    "bearer.auth.credentials.source, CUSTOM, true",
    "basic.auth.credentials.source, VAULT, true",
    "value.schema.id.serializer, com.example.IdSerializer, true",
    "value.schema.id.deserializer, com.example.IdDeserializer, true",
    "value.subject.name.strategy, io.confluent.kafka.serializers.subject.AssociatedNameStrategy, false",
    "use.schema.guid, 0f2c7c9e-8f0a-4f7e-9d55-3a1b2c3d4e5f, false"
  })
  void whatOnlyAnotherSerdeKnowsIsPassedToItAndRefusedWithoutIt(
      String name, String value, boolean registers) {
    Settings settings = Settings.of(Map.of("serde.class", OtherSerde.class.getName(), name, value));

    settings.serde(JobEvent.class);

    assertThat(OtherSerde.configuration.get(name)).isEqualTo(value);
    assertThat(settings.unknownNames()).isEmpty();
    assertThat(settings.registry().knowsSubjects()).isEqualTo(registers);
    assertThatThrownBy(() -> Settings.of(Map.of(name, value))).isInstanceOf(ConfigException.class);
  }

  @Test
  void nothingThatMakesRecordsExpireReachesStreams() {
    Settings settings =
        Settings.of(
            Map.of(
                "topic.cleanup.policy", "compact,delete",
                "topic.retention.ms", "1000",
                "topic.retention.bytes", "1000",
                "topic.delete.retention.ms", "1",
                "topic.min.insync.replicas", "2"));

    assertThat(settings.streamsProperties().keySet())
        .filteredOn(name -> name.startsWith("topic."))
        .containsExactly("topic.min.insync.replicas");
  }

  private static String table(ConfigDef definition) {
    return definition.configKeys().values().stream()
        .map(
            key ->
                "| `%s` | %s | %s |\n"
                    .formatted(
                        key.name,
                        key.defaultValue == null
                            ? ""
                            : "`" + ConfigDef.convertToString(key.defaultValue, key.type) + "`",
                        key.documentation))
        .collect(Collectors.joining("", "|---|---|---|\n", "\n"));
  }
}
