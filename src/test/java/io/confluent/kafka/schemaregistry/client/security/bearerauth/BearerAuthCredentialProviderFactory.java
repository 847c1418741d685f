package io.confluent.kafka.schemaregistry.client.security.bearerauth;

import java.util.Map;

/** A stand-in with the name of Confluent's factory. Its token is the name of the source. */
public final class BearerAuthCredentialProviderFactory {
  private BearerAuthCredentialProviderFactory() {}

  public static BearerAuthCredentialProvider getBearerAuthCredentialProvider(
      String source, Map<String, ?> settings) {
    return registry -> source;
  }
}
