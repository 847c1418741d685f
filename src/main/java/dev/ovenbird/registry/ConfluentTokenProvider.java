package dev.ovenbird.registry;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/**
 * Gets bearer tokens from one of Confluent's providers, so that the built-in client can log in just
 * as Confluent's serde beside it does. By reflection, since those jars are the user's to add.
 */
final class ConfluentTokenProvider {

  private static final String PACKAGE =
      "io.confluent.kafka.schemaregistry.client.security.bearerauth.";

  private final Class<?> type;
  private final Object provider;

  private ConfluentTokenProvider(Class<?> type, Object provider) {
    this.type = type;
    this.provider = provider;
  }

  /** Empty if Confluent's classes are absent, or know no such source. */
  static Optional<ConfluentTokenProvider> find(String source, Map<String, ?> settings) {
    try {
      Class<?> type = Class.forName(PACKAGE + "BearerAuthCredentialProvider");
      Object provider =
          Class.forName(PACKAGE + "BearerAuthCredentialProviderFactory")
              .getMethod("getBearerAuthCredentialProvider", String.class, Map.class)
              .invoke(null, source, settings);
      return Optional.ofNullable(provider).map(found -> new ConfluentTokenProvider(type, found));
    } catch (InvocationTargetException e) {
      throw new ConfigException(
          "%s=%s does not work: %s".formatted(RegistryConfig.BEARER_SOURCE, source, e.getCause()));
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }

  /** The token, and the two headers that say which cluster and identity pool it is for. */
  Map<String, String> headers(HttpAddress registry) throws IOException {
    Map<String, String> headers = new HashMap<>();
    try {
      URL url = URI.create(registry.base()).toURL();
      put(
          headers,
          "Authorization",
          "Bearer ",
          type.getMethod("getBearerToken", URL.class).invoke(provider, url));
      put(
          headers,
          Credentials.CLUSTER_HEADER,
          "",
          type.getMethod("getTargetSchemaRegistry").invoke(provider));
      put(
          headers,
          Credentials.POOL_HEADER,
          "",
          type.getMethod("getTargetIdentityPoolId").invoke(provider));
    } catch (ReflectiveOperationException e) {
      throw new IOException("no token: " + Objects.requireNonNullElse(e.getCause(), e), e);
    }
    return headers;
  }

  private static void put(
      Map<String, String> headers, String name, String prefix, @Nullable Object value) {
    if (value != null) {
      headers.put(name, prefix + value);
    }
  }
}
