package dev.ovenbird.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.util.Map;
import java.util.TreeMap;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** One HTTP exchange, with the configured timeouts, proxy and TLS. Keeps no thread. */
final class Http {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final int MAX_ANSWER_BYTES = 8 << 20;

  /** The body is a missing node unless it is JSON. */
  record Answer(int status, JsonNode body) {}

  private final RegistryConfig config;
  private final @Nullable SSLSocketFactory tls;
  private final boolean checksHostName;

  Http(RegistryConfig config) {
    this.config = config;
    Map<String, Object> ssl = new TreeMap<>(config.originalsWithPrefix(RegistryConfig.TLS_PREFIX));
    ssl.keySet().removeIf(name -> !name.startsWith("ssl."));
    tls = ssl.isEmpty() ? null : socketFactory(ssl);
    checksHostName = !"".equals(ssl.get(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG));
  }

  /** A POST if there is a body, else a GET. */
  Answer exchange(String url, Map<String, String> headers, @Nullable String body)
      throws IOException {
    HttpURLConnection connection = open(URI.create(url).toURL());
    headers.forEach(connection::setRequestProperty);
    if (body != null) {
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body.getBytes(UTF_8));
      }
    }
    int status = connection.getResponseCode();
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      byte[] answer = in == null ? new byte[0] : in.readNBytes(MAX_ANSWER_BYTES);
      return new Answer(status, JSON.readTree(answer));
    } catch (JacksonException notJson) {
      return new Answer(status, MissingNode.getInstance());
    }
  }

  private HttpURLConnection open(URL url) throws IOException {
    String proxyHost = config.getString(RegistryConfig.PROXY_HOST);
    var connection =
        (HttpURLConnection)
            (proxyHost == null ? url.openConnection() : url.openConnection(proxy(proxyHost)));
    connection.setConnectTimeout(config.getInt(RegistryConfig.CONNECT_TIMEOUT));
    connection.setReadTimeout(config.getInt(RegistryConfig.READ_TIMEOUT));
    // A redirect would turn a POST into a GET, and might carry the credentials elsewhere.
    connection.setInstanceFollowRedirects(false);
    if (tls != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(tls);
      if (!checksHostName) {
        secure.setHostnameVerifier((host, session) -> true);
      }
    }
    return connection;
  }

  private Proxy proxy(String host) {
    int port = config.getInt(RegistryConfig.PROXY_PORT);
    return new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(host, port));
  }

  private static SSLSocketFactory socketFactory(Map<String, Object> ssl) {
    try (var factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
      return factory.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      throw new ConfigException(
          "The " + RegistryConfig.TLS_PREFIX + "ssl.* settings do not work: " + e.getMessage());
    }
  }
}
