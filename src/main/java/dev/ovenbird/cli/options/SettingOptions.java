package dev.ovenbird.cli.options;

import dev.ovenbird.config.SettingSources;
import dev.ovenbird.config.Settings;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options through which any setting can be given. */
public final class SettingOptions {
  @Spec
  @SuppressWarnings("NullAway.Init") // set by picocli
  private CommandSpec spec;

  @Option(
      names = "--topic-prefix",
      order = 611,
      paramLabel = "PREFIX",
      description = "What the topics' names start with. Default: ovenbird.")
  private @Nullable String topicPrefix;

  @Option(
      names = "--config",
      order = 612,
      paramLabel = "FILE",
      description = "A properties file of settings. See docs/settings.md.")
  private @Nullable Path configFile;

  @Option(
      names = {"--set", "-X"},
      order = 613,
      paramLabel = "NAME=VALUE",
      description = "Any setting or Kafka property. Each also has an OVENBIRD_* variable.")
  private List<String> assignments = new ArrayList<>();

  /** The settings from these options and the flags, by setting. Flags not given are null. */
  public Settings settings(Map<String, @Nullable Object> flags) {
    Map<String, String> given = new HashMap<>();
    for (String assignment : assignments) {
      String[] parts = assignment.split("=", 2);
      if (parts.length < 2) {
        throw new BadInputException("--set takes NAME=VALUE, such as --set partitions=12.");
      }
      given.put(parts[0].strip(), parts[1]);
    }
    flags.put(Settings.TOPIC_PREFIX, topicPrefix);
    flags.forEach(
        (name, value) -> {
          if (value != null) {
            given.put(name, value.toString());
          }
        });
    Settings settings;
    try {
      settings =
          Settings.of(
              SettingSources.gather(Optional.ofNullable(configFile), System.getenv(), given));
    } catch (ConfigException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
    settings.logLevel().ifPresent(Logging::at);
    for (String name : settings.unknownNames()) {
      spec.commandLine()
          .getErr()
          .printf(
              "warning: %s is no setting of Ovenbird or Kafka; passing it on.%n",
              Printable.of(name));
    }
    return settings;
  }
}
