package dev.ovenbird.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigException;

/** Gathers settings by name from a file, the environment and flags. Each overrides the former. */
public final class SettingSources {
  private static final String PREFIX = "OVENBIRD_";
  private static final String CONFIG_VARIABLE = PREFIX + "CONFIG";
  private static final Set<String> NOT_SETTINGS = Set.of(CONFIG_VARIABLE, PREFIX + "DEBUG");

  /** The flags' spellings work as variables too. */
  private static final Map<String, String> ALIASES =
      Map.of(
          "bootstrap.server", Settings.BOOTSTRAP_SERVERS,
          "schema.registry", Settings.SCHEMA_REGISTRY_URL);

  /** Kubernetes sets such variables in every pod, for each Service named ovenbird or ovenbird-x. */
  private static final Pattern SERVICE_LINK =
      Pattern.compile(
          ".*_(SERVICE_HOST|SERVICE_PORT(_\\w+)?|PORT_\\d+_(TCP|UDP)\\w*)=.*|.*_PORT=(tcp|udp)://.*");

  private SettingSources() {}

  /** The file is {@code configFile}, or else the one that {@code OVENBIRD_CONFIG} names. */
  public static Map<String, String> gather(
      Optional<Path> configFile, Map<String, String> environment, Map<String, String> flags) {
    Map<String, String> values = new HashMap<>();
    configFile
        .or(
            () ->
                Optional.ofNullable(environment.get(CONFIG_VARIABLE))
                    .filter(v -> !v.isEmpty())
                    .map(Path::of))
        .ifPresent(file -> values.putAll(read(file)));
    values.putAll(fromEnvironment(environment));
    values.putAll(flags);
    return values;
  }

  /** The settings among these variables: {@code OVENBIRD_HTTP_PORT} sets {@code http.port}. */
  public static Map<String, String> fromEnvironment(Map<String, String> environment) {
    Map<String, String> values = new HashMap<>();
    environment.forEach(
        (variable, value) -> {
          if (variable.startsWith(PREFIX)
              && !NOT_SETTINGS.contains(variable)
              && !SERVICE_LINK.matcher(variable + "=" + value).matches()) {
            String name =
                variable.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.');
            values.put(ALIASES.getOrDefault(name, name), value);
          }
        });
    return values;
  }

  private static Map<String, String> read(Path file) {
    var properties = new Properties();
    try {
      String text = new String(Files.readAllBytes(file), UTF_8);
      properties.load(new StringReader(text.startsWith("\uFEFF") ? text.substring(1) : text));
    } catch (NoSuchFileException e) {
      throw new ConfigException("There is no settings file " + file + ". Check --config.");
    } catch (IOException | IllegalArgumentException e) {
      throw new ConfigException("Cannot read the settings file %s: %s".formatted(file, e));
    }
    Map<String, String> values = new HashMap<>();
    for (String name : properties.stringPropertyNames()) {
      String value = properties.getProperty(name).strip();
      // A wrapped line, such as password="x"; of a JAAS entry, must not be echoed as a name.
      if (!name.matches("[\\w.-]+")) {
        throw new ConfigException(
            "%s has a line that is not name=value. End a line with \\ to continue it."
                .formatted(file));
      }
      values.put(name, value);
    }
    return values;
  }
}
