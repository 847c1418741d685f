package dev.ovenbird.ops.api;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Asks the other instances of the service. */
final class PeerClient {

  /** Marks a request from a peer. It is answered from what is here and never passed on. */
  static final String FORWARDED = "Ovenbird-Forwarded";

  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(Duration.ofSeconds(2))
          .build();

  /** Completes with nothing if the peer cannot be reached or its whole answer takes too long. */
  CompletableFuture<Optional<HttpResponse<byte[]>>> ask(
      URI peer, String pathAndQuery, Duration timeout) {
    HttpRequest request =
        HttpRequest.newBuilder(peer.resolve(pathAndQuery))
            .header(FORWARDED, "1")
            .timeout(timeout)
            .build();
    return client
        .sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .handle((response, failure) -> Optional.ofNullable(response));
  }
}
