package dev.ovenbird.registry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Sends a call to the registry's addresses in turn, and classifies a failure. */
final class RegistryTransport {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  private final RegistryConfig config;
  private final List<HttpAddress> urls;
  private final Http http;
  private final Credentials credentials;
  private volatile int lastThatAnswered;

  RegistryTransport(RegistryConfig config) {
    this.config = config;
    urls = config.urls();
    http = new Http(config);
    credentials = new Credentials(config, http);
  }

  /**
   * GETs the path, or POSTs the body to it.
   *
   * @return empty if the registry answers with one of the {@code absent} error codes
   * @throws RegistryException on any other failure
   */
  Optional<JsonNode> call(String path, @Nullable JsonNode body, Set<Integer> absent) {
    int first = lastThatAnswered;
    int triesPerUrl = config.getInt(RegistryConfig.MAX_RETRIES) + 1;
    for (int tried = 0; ; tried++) {
      int index = (first + tried / triesPerUrl) % urls.size();
      pauseBefore(tried % triesPerUrl);
      try {
        Optional<JsonNode> answer = callOnce(urls.get(index), path, body, absent);
        lastThatAnswered = index;
        return answer;
      } catch (RegistryException e) {
        if (!e.isTemporary() || tried + 1 == triesPerUrl * urls.size()) {
          throw e;
        }
      }
    }
  }

  private Optional<JsonNode> callOnce(
      HttpAddress url, String path, @Nullable JsonNode body, Set<Integer> absent) {
    String base = url.base();
    String registry = "The schema registry at " + base;
    Http.Answer answer;
    try {
      answer = http.exchange(base + path, headers(url), body == null ? null : body.toString());
    } catch (IOException e) {
      String why =
          e instanceof UnknownHostException
              ? "unknown host"
              : Objects.requireNonNullElse(e.getMessage(), e.toString());
      throw RegistryException.unavailable("%s does not answer (%s).".formatted(registry, why), e);
    }
    int status = answer.status();
    JsonNode json = answer.body();
    if (status == 200 && json.isContainerNode()) {
      return Optional.of(json);
    }
    if (status == 404 && absent.contains(json.path("error_code").asInt())) {
      return Optional.empty();
    }
    if (status == 403) {
      throw RegistryException.forbidden(
          "%s denies access to %s (HTTP 403). Ask for the rights that docs/cluster.md lists."
              .formatted(registry, path));
    }
    if (status == 401) {
      throw RegistryException.refused(
          "%s refuses access (HTTP %d). Check %s or %s."
              .formatted(registry, status, RegistryConfig.USER_INFO, RegistryConfig.TOKEN));
    }
    String said = json.path("message").asText("not a registry's answer");
    String message = "%s answers %s with HTTP %d: %s".formatted(registry, path, status, said);
    throw status == 200 || status == 408 || status == 429 || status >= 500
        ? RegistryException.unavailable(message, null)
        : RegistryException.refused(message);
  }

  private Map<String, String> headers(HttpAddress url) throws IOException {
    Map<String, String> headers = new HashMap<>();
    headers.put("Accept", MEDIA_TYPE + ", application/json");
    headers.put("Content-Type", MEDIA_TYPE);
    headers.put("Confluent-Accept-Unknown-Properties", "true");
    headers.putAll(credentials.headers(url));
    config
        .originalsWithPrefix(RegistryConfig.HEADER_PREFIX)
        .forEach((name, value) -> headers.put(name, value.toString()));
    // The JDK would refuse such a value too, but by quoting it.
    headers.forEach(
        (name, value) -> {
          if (value.contains("\n") || value.contains("\r")) {
            throw RegistryException.refused(
                "The registry's %s header would hold a line break. Remove it from the setting."
                    .formatted(name));
          }
        });
    return headers;
  }

  private void pauseBefore(int retry) {
    if (retry == 0) {
      return;
    }
    long doubled = (long) config.getInt(RegistryConfig.RETRY_WAIT) << Math.min(retry - 1, 30);
    long longest = Math.min(doubled, config.getInt(RegistryConfig.RETRY_MAX_WAIT));
    try {
      Thread.sleep(ThreadLocalRandom.current().nextLong(longest + 1));
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
