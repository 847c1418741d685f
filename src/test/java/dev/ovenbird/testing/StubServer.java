package dev.ovenbird.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import javax.net.ssl.SSLContext;

/** An HTTP server on loopback that answers as a test says: a broken registry, or a guarded one. */
public final class StubServer implements AutoCloseable {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  public record Reply(int status, String body) {}

  public interface Behaviour {
    Reply answer(HttpExchange request) throws IOException;
  }

  private final HttpServer server;

  private StubServer(HttpServer server, Behaviour behaviour) {
    this.server = server;
    server.createContext(
        "/",
        exchange -> {
          Reply reply = behaviour.answer(exchange);
          exchange.sendResponseHeaders(reply.status(), 0);
          exchange.getResponseBody().write(reply.body().getBytes(UTF_8));
          exchange.close();
        });
    server.start();
  }

  public static StubServer http(Behaviour behaviour) throws IOException {
    return new StubServer(HttpServer.create(ANY_PORT, 0), behaviour);
  }

  public static StubServer https(SSLContext tls, Behaviour behaviour) throws IOException {
    HttpsServer server = HttpsServer.create(ANY_PORT, 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    return new StubServer(server, behaviour);
  }

  /** Passes requests with this Authorization header on to a real registry, and refuses others. */
  public static Behaviour guarding(String registryUrl, String authorization) {
    return request ->
        authorization.equals(request.getRequestHeaders().getFirst("Authorization"))
            ? forward(request, registryUrl)
            : new Reply(401, "{\"error_code\":401,\"message\":\"Unauthorized\"}");
  }

  /** Passes a request on to another local server. */
  public static Reply forward(HttpExchange request, String url) throws IOException {
    URI asked = request.getRequestURI();
    String query = asked.getRawQuery() == null ? "" : "?" + asked.getRawQuery();
    return call(
        request.getRequestMethod(),
        url + asked.getRawPath() + query,
        new String(request.getRequestBody().readAllBytes(), UTF_8));
  }

  /** Asks another local server. */
  public static Reply call(String method, String url, String body) throws IOException {
    var request =
        HttpRequest.newBuilder(URI.create(url))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    try {
      var response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Reply(response.statusCode(), response.body());
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  public String url() {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
