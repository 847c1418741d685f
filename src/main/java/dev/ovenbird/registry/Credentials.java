package dev.ovenbird.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/** Makes the headers that log in to the registry, from the settings. */
final class Credentials {
  static final String CLUSTER_HEADER = "target-sr-cluster";
  static final String POOL_HEADER = "Confluent-Identity-Pool-Id";

  private static final long DEFAULT_TOKEN_LIFE_SECONDS = 60;

  private final RegistryConfig config;
  private final Http http;
  private final Optional<ConfluentTokenProvider> confluent;
  private @Nullable String issuedToken;
  private long renewAtNanos;

  Credentials(RegistryConfig config, Http http) {
    this.config = config;
    this.http = http;
    String source = config.getString(RegistryConfig.BEARER_SOURCE);
    confluent =
        RegistryConfig.BEARER_SOURCES.contains(source)
            ? Optional.empty()
            : ConfluentTokenProvider.find(source, config.originals());
  }

  Map<String, String> headers(HttpAddress registry) throws IOException {
    Map<String, String> headers = new HashMap<>();
    config.text(RegistryConfig.LOGICAL_CLUSTER).ifPresent(id -> headers.put(CLUSTER_HEADER, id));
    config.text(RegistryConfig.IDENTITY_POOL).ifPresent(id -> headers.put(POOL_HEADER, id));
    authorization(registry).ifPresent(value -> headers.put("Authorization", value));
    if (confluent.isPresent()) {
      headers.putAll(confluent.get().headers(registry));
    }
    return headers;
  }

  private Optional<String> authorization(HttpAddress registry) throws IOException {
    if (config.getString(RegistryConfig.BEARER_SOURCE).equals("OAUTHBEARER")) {
      return Optional.of("Bearer " + issuedToken());
    }
    return config
        .text(RegistryConfig.TOKEN)
        .map(token -> "Bearer " + token)
        .or(() -> userInfo(registry).map(Credentials::basic));
  }

  private Optional<String> userInfo(HttpAddress registry) {
    Optional<String> given =
        config.text(RegistryConfig.USER_INFO).or(() -> config.text(RegistryConfig.OLD_USER_INFO));
    return switch (config.getString(RegistryConfig.BASIC_SOURCE)) {
      case "USER_INFO" -> given;
      case "SASL_INHERIT" -> Optional.of(saslUserInfo());
      default -> registry.userInfo().or(() -> given);
    };
  }

  private String saslUserInfo() {
    Object jaas = config.originals().get(SaslConfigs.SASL_JAAS_CONFIG);
    Map<String, ?> source =
        jaas == null
            ? Map.of()
            : Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(jaas.toString()));
    try {
      var login = JaasContext.loadClientContext(source).configurationEntries().get(0).getOptions();
      return login.get("username") + ":" + login.get("password");
    } catch (IllegalArgumentException e) {
      // Its message may quote the password.
      throw new ConfigException("SASL_INHERIT needs a valid " + SaslConfigs.SASL_JAAS_CONFIG + ".");
    }
  }

  private synchronized String issuedToken() throws IOException {
    if (issuedToken != null && System.nanoTime() - renewAtNanos < 0) {
      return issuedToken;
    }
    var issuer = HttpAddress.parse(RegistryConfig.ISSUER, required(RegistryConfig.ISSUER));
    String client =
        required(RegistryConfig.CLIENT_ID) + ":" + required(RegistryConfig.CLIENT_SECRET);
    String scope =
        config
            .text(RegistryConfig.SCOPE)
            .map(s -> "&scope=" + URLEncoder.encode(s, UTF_8))
            .orElse("");
    Http.Answer answer =
        http.exchange(
            issuer.whole(),
            Map.of(
                "Authorization", basic(client),
                "Accept", "application/json",
                "Content-Type", "application/x-www-form-urlencoded"),
            "grant_type=client_credentials" + scope);
    String token = answer.body().path("access_token").asText();
    if (token.isEmpty()) {
      throw new IOException("%s gave no token but HTTP %d".formatted(issuer, answer.status()));
    }
    long lifeSeconds = answer.body().path("expires_in").asLong(DEFAULT_TOKEN_LIFE_SECONDS);
    renewAtNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(lifeSeconds) / 2;
    issuedToken = token;
    return token;
  }

  private String required(String name) {
    return config
        .text(name)
        .orElseThrow(() -> new ConfigException("OAUTHBEARER needs " + name + "."));
  }

  private static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }
}
