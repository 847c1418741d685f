package dev.ovenbird.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/** Makes the {@code Authorization} header from the settings. */
final class Credentials {
  private final RegistryConfig config;
  private final Http http;
  private @Nullable String issuedToken;
  private long renewAtNanos;

  Credentials(RegistryConfig config, Http http) {
    this.config = config;
    this.http = http;
  }

  Optional<String> authorization(URI registry) throws IOException {
    if (config.getString(RegistryConfig.BEARER_SOURCE).equals("OAUTHBEARER")) {
      return Optional.of("Bearer " + issuedToken());
    }
    return config
        .text(RegistryConfig.TOKEN)
        .map(token -> "Bearer " + token)
        .or(() -> userInfo(registry).map(Credentials::basic));
  }

  private Optional<String> userInfo(URI registry) {
    Optional<String> given =
        config.text(RegistryConfig.USER_INFO).or(() -> config.text(RegistryConfig.OLD_USER_INFO));
    return switch (config.getString(RegistryConfig.BASIC_SOURCE)) {
      case "USER_INFO" -> given;
      case "SASL_INHERIT" -> Optional.of(saslUserInfo());
      default -> Optional.ofNullable(registry.getUserInfo()).or(() -> given);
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
    URI issuer = RegistryConfig.httpUrl(RegistryConfig.ISSUER, required(RegistryConfig.ISSUER));
    String client =
        required(RegistryConfig.CLIENT_ID) + ":" + required(RegistryConfig.CLIENT_SECRET);
    String scope =
        config
            .text(RegistryConfig.SCOPE)
            .map(s -> "&scope=" + URLEncoder.encode(s, UTF_8))
            .orElse("");
    Http.Answer answer =
        http.exchange(
            issuer.toString(),
            Map.of(
                "Authorization", basic(client),
                "Accept", "application/json",
                "Content-Type", "application/x-www-form-urlencoded"),
            "grant_type=client_credentials" + scope);
    String token = answer.body().path("access_token").asText();
    if (token.isEmpty()) {
      throw new IOException(
          "%s gave no token but HTTP %d"
              .formatted(RegistryConfig.withoutUserInfo(issuer), answer.status()));
    }
    long lifeSeconds = answer.body().path("expires_in").asLong(60);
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
