package dev.ovenbird.cli.options;

import dev.ovenbird.config.Settings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that talks to a running cluster. */
public final class ConnectionOptions {
  @Option(
      names = {"--bootstrap-server", "--bootstrap-servers"},
      order = 601,
      paramLabel = "HOST:PORT",
      description = "Kafka's brokers. Default: 127.0.0.1:9092, which dev starts.")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--schema-registry",
      order = 602,
      paramLabel = "URL",
      description = "The Schema Registry. Default: http://127.0.0.1:8081, which dev starts.")
  private @Nullable String registryUrl;

  @Mixin private SettingOptions others = new SettingOptions();

  /** The settings from flags, variables and the file, checked. */
  public Settings settings() {
    return settings(new HashMap<>());
  }

  /** With more flags, by setting. Those not given are null. */
  public Settings settings(Map<String, @Nullable Object> flags) {
    flags.put(Settings.BOOTSTRAP_SERVERS, bootstrapServers);
    flags.put(Settings.SCHEMA_REGISTRY_URL, registryUrl);
    return others.settings(flags);
  }
}
