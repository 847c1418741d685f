package dev.ovenbird.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.embedded.Ports;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.testing.StubServer;
import dev.ovenbird.testing.StubServer.Reply;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The way to the registry: credentials, TLS, several addresses, and all that can go wrong. */
class RegistryAccessTest extends LocalRegistry {
  private static final String URL = RegistryConfig.URL;
  private static final String BASIC =
      "Basic " + Base64.getEncoder().encodeToString("ada:s3:cr@t".getBytes(UTF_8));
  private static final byte[] SMALL_JOB = {0, 0, 0, 0, 1, 2, 'a', 2, 'b', 4};

  @Test
  void takesBasicCredentialsFromEachSource() throws IOException {
    String source = RegistryConfig.BASIC_SOURCE;
    String jaas = "PlainLoginModule required username=\"ada\" password=\"s3:cr@t\";";
    try (var guarded = StubServer.http(StubServer.guarding(registry.url(), BASIC))) {
      assertWorks(URL, guarded.url().replace("//", "//ada:s3:cr%40t@") + "/");
      assertWorks(URL, guarded.url(), source, "USER_INFO", RegistryConfig.USER_INFO, "ada:s3:cr@t");
      assertWorks(URL, guarded.url(), source, "SASL_INHERIT", "sasl.jaas.config", jaas);

      assertThatThrownBy(() -> assertWorks(URL, guarded.url().replace("//", "//ada:wrong@")))
          .hasMessageContainingAll(guarded.url(), "401", "basic.auth.user.info")
          .hasMessageNotContaining("wrong");
    }
  }

  @Test
  void sendsAStaticTokenOrOneThatItFetchesOnce() throws IOException {
    var issued = new AtomicInteger();
    try (var guarded = StubServer.http(StubServer.guarding(registry.url(), "Bearer t1"));
        var issuer =
            StubServer.http(
                request ->
                    BASIC.equals(request.getRequestHeaders().getFirst("Authorization"))
                        ? new Reply(
                            200,
                            "{\"expires_in\":3600,\"access_token\":\"t"
                                + issued.incrementAndGet()
                                + "\"}")
                        : new Reply(401, ""))) {
      assertWorks(URL, guarded.url(), RegistryConfig.TOKEN, "t1");
      assertWorks(
          URL,
          guarded.url(),
          RegistryConfig.BEARER_SOURCE,
          "OAUTHBEARER",
          RegistryConfig.ISSUER,
          issuer.url(),
          RegistryConfig.CLIENT_ID,
          "ada",
          RegistryConfig.CLIENT_SECRET,
          "s3:cr@t");
    }
    assertThat(issued).hasValue(1);
  }

  @Test
  void trustsACertificateOnlyWhenToldTo(@TempDir Path folder) throws Exception {
    Path store = folder.resolve("registry.p12");
    try (var secure =
        StubServer.https(selfSigned(store), StubServer.guarding(registry.url(), "Bearer t"))) {
      assertWorks(
          URL,
          secure.url(),
          RegistryConfig.TOKEN,
          "t",
          "schema.registry.ssl.truststore.location",
          store.toString(),
          "schema.registry.ssl.truststore.password",
          "changeit");

      assertThatThrownBy(() -> assertWorks(URL, secure.url(), RegistryConfig.TOKEN, "t"))
          .hasMessageContainingAll(secure.url(), "certification path")
          .matches(SerdeFaults::isOutage);
    }
  }

  /** The name need not resolve, since the stub is the proxy. */
  @Test
  void reachesAHostWithAnUnderscore() throws IOException {
    Set<String> hosts = new HashSet<>();
    StubServer.Behaviour guard = StubServer.guarding(registry.url(), BASIC);
    try (var proxy =
        StubServer.http(
            request -> {
              hosts.add(request.getRequestHeaders().getFirst("Host"));
              return guard.answer(request);
            })) {
      String port = Integer.toString(URI.create(proxy.url()).getPort());
      assertWorks(
          URL,
          "http://ada:s3:cr%40t@schema_registry:8081/",
          RegistryConfig.PROXY_HOST,
          "127.0.0.1",
          RegistryConfig.PROXY_PORT,
          port);
    }
    assertThat(hosts).containsExactly("schema_registry:8081");
  }

  @ParameterizedTest
  @ValueSource(strings = {"SASL_OAUTHBEARER_INHERIT", "CUSTOM"})
  void besideConfluentsSerdeItLogsInThroughConfluentsProvider(String source) throws IOException {
    StubServer.Behaviour guard = StubServer.guarding(registry.url(), "Bearer " + source);
    try (var guarded =
        StubServer.http(
            request ->
                "lsrc-1".equals(request.getRequestHeaders().getFirst("target-sr-cluster"))
                    ? guard.answer(request)
                    : new Reply(401, ""))) {
      var config =
          RegistryConfig.besideAnotherSerde(
              Map.of(URL, guarded.url(), RegistryConfig.BEARER_SOURCE, source));

      new SubjectResolver(config).prepare(topic, JobEvent.getClassSchema());
    }
    assertThat(client().latest(topic + "-value")).isPresent();
  }

  @Test
  void movesOnToTheNextAddress() throws IOException {
    var calls = new AtomicInteger();
    try (var failing = StubServer.http(request -> new Reply(503, "" + calls.incrementAndGet()))) {
      String closed = "http://127.0.0.1:" + Ports.free();
      assertWorks(
          URL,
          String.join(",", closed, failing.url(), registry.url()),
          RegistryConfig.MAX_RETRIES,
          "1");
    }
    assertThat(calls).as("one try and one retry, and then it stays with the third").hasValue(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          500 | {"error_code":50001,"message":"store"}
          429 | slow down
          403 | {"error_code":40301,"message":"denied"}
          404 | <html>no such page</html>
          404 | {"error_code":404,"message":"HTTP 404 Not Found"}
          302 | moved
          200 | <html>log in</html>
          200 | {"status":"ok"}
          """)
  void blamesNoRecordForTheseAnswers(int status, String body) throws IOException {
    try (var broken = StubServer.http(request -> new Reply(status, body))) {
      assertThatThrownBy(() -> readFrom(broken))
          .hasMessageContaining(broken.url())
          .matches(SerdeFaults::isOutage);
    }
  }

  @Test
  void givesUpOnARegistryThatStaysSilent() throws IOException {
    try (var silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      String url = "http://127.0.0.1:" + silent.getLocalPort();
      assertThatThrownBy(() -> assertWorks(URL, url, RegistryConfig.READ_TIMEOUT, "50"))
          .hasMessageContaining("timed out")
          .matches(SerdeFaults::isOutage);
    }
  }

  @Test
  void followsReferences() throws IOException {
    String action = "{'type':'enum','name':'x.JobAction','symbols':['A','SUBMIT','CANCEL']}";
    String job =
        "{'type':'record','name':'JobEvent','fields':[{'name':'lineId','type':'string'},"
            + "{'name':'jobId','type':'string'},{'name':'action','type':'x.JobAction'}]}";
    String references =
        ",\"references\":[{\"name\":\"x.JobAction\",\"subject\":\"a/b\",\"version\":3}]";
    try (var stub =
        StubServer.http(
            request ->
                request.getRequestURI().toString().equals("/subjects/a%2Fb/versions/3?deleted=true")
                    ? entry(action, "")
                    : entry(job, references))) {
      assertThat(readFrom(stub).getAction()).hasToString("CANCEL");
    }
  }

  @Test
  void blamesTheRecordForASchemaThatIsNotAvro() throws IOException {
    try (var stub =
        StubServer.http(request -> entry("message Job {}", ",\"schemaType\":\"PROTOBUF\""))) {
      assertThatThrownBy(() -> readFrom(stub))
          .hasMessageContaining("PROTOBUF")
          .matches(failure -> !SerdeFaults.isOutage(failure));
    }
  }

  private void assertWorks(String... settings) {
    var serde = serde(settings);
    assertThat(serde.deserializer().deserialize(topic, serde.serializer().serialize(topic, JOB)))
        .isEqualTo(JOB);
  }

  private JobEvent readFrom(StubServer stub) {
    return serde(URL, stub.url()).deserializer().deserialize(topic, SMALL_JOB);
  }

  private static Reply entry(String schema, String more) {
    return new Reply(200, "{\"schema\":\"" + schema.replace("'", "\\\"") + "\"" + more + "}");
  }

  private static SSLContext selfSigned(Path store) throws Exception {
    List<String> keytool = new ArrayList<>();
    keytool.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    keytool.addAll(
        List.of(
            "-genkeypair", "-keyalg", "EC", "-dname", "CN=registry", "-ext", "san=ip:127.0.0.1"));
    keytool.addAll(List.of("-storepass", "changeit", "-keystore", store.toString()));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    char[] password = "changeit".toCharArray();
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(KeyStore.getInstance(store.toFile(), password), password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }
}
