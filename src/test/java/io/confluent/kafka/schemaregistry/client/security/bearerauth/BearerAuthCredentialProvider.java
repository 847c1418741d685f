package io.confluent.kafka.schemaregistry.client.security.bearerauth;

import java.net.URL;

/** A stand-in with the name of Confluent's interface, and the methods that Ovenbird calls. */
public interface BearerAuthCredentialProvider {
  String getBearerToken(URL registry);

  default String getTargetSchemaRegistry() {
    return "lsrc-1";
  }

  default String getTargetIdentityPoolId() {
    return null;
  }
}
