package dev.ovenbird.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ovenbird.testing.StubServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedRegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String INT = request("\"int\"");
  private static final String LONG = request("{ \"type\": \"long\" }");

  @TempDir Path directory;
  private EmbeddedRegistry registry;

  @BeforeEach
  void start() {
    registry = new EmbeddedRegistry(directory, 0);
    registry.start();
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void givesOneIdPerSchemaAndKeepsItThroughARestart() throws IOException {
    assertThat(ok("POST", "/subjects/a/versions", INT).get("id").asInt()).isEqualTo(1);
    assertThat(ok("POST", "/subjects/a/versions", LONG).get("id").asInt()).isEqualTo(2);
    registry.stop();
    registry.start();

    assertThat(ok("POST", "/subjects/b%20c/versions?normalize=False", LONG).get("id").asInt())
        .isEqualTo(2);
    assertThat(ok("POST", "/subjects/a/versions", INT).get("version").asInt()).isEqualTo(1);
    assertThat(ok("GET", "/subjects", "")).hasToString("[\"a\",\"b c\"]");
    assertThat(ok("GET", "/subjects/a/versions", "")).hasToString("[1,2]");
    assertThat(ok("GET", "/subjects/a/versions/-1", "").get("schema").asText())
        .isEqualTo("\"long\"");
    assertThat(ok("GET", "/schemas/ids/1?subject=other", "").get("schema").asText())
        .isEqualTo("\"int\"");
  }

  @Test
  void servesASchemaByTheMd5OfItsText() throws IOException {
    String guid = ok("POST", "/subjects/a/versions", INT).get("guid").asText();

    assertThat(guid).isEqualTo("ef524ea1-b91e-7317-3d93-8ade36c1db32");
    assertThat(ok("GET", "/schemas/guids/" + guid, "").get("schema").asText()).isEqualTo("\"int\"");
  }

  @Test
  void holdsEachSubjectToItsLevel() throws IOException {
    ok("POST", "/subjects/a/versions", LONG);
    assertThat(error("POST", "/subjects/a/versions", INT)).isEqualTo(40901);
    assertThat(
            ok("POST", "/compatibility/subjects/a/versions/latest", INT)
                .get("is_compatible")
                .asBoolean())
        .isFalse();
    assertThat(error("GET", "/config/a", "")).isEqualTo(40408);

    ok("PUT", "/config/a", "{\"compatibility\":\"FORWARD\"}");

    assertThat(ok("POST", "/subjects/a/versions", INT).get("version").asInt()).isEqualTo(2);
    assertThat(ok("GET", "/config", "").get("compatibilityLevel").asText()).isEqualTo("BACKWARD");
  }

  @Test
  void refusesWithConfluentsCodes() throws IOException {
    ok("POST", "/subjects/a/versions", INT);

    assertThat(error("GET", "/subjects/b/versions", "")).isEqualTo(40401);
    assertThat(error("GET", "/subjects/a/versions/2", "")).isEqualTo(40402);
    assertThat(error("POST", "/subjects/a", LONG)).isEqualTo(40403);
    assertThat(error("GET", "/schemas/ids/9", "")).isEqualTo(40403);
    assertThat(error("POST", "/subjects/a/versions", request("{"))).isEqualTo(42201);
    assertThat(error("GET", "/subjects/a/versions/x", "")).isEqualTo(42202);
    assertThat(error("PUT", "/config", "{\"compatibility\":\"SOME\"}")).isEqualTo(42203);
    assertThat(error("POST", "/subjects/a/versions", "not json")).isEqualTo(400);
    assertThat(error("GET", "/no/such/route", "")).isEqualTo(404);
  }

  @Test
  void willNotStartAfreshOverADamagedFile() throws IOException {
    registry.stop();
    Files.writeString(directory.resolve("schemas.json"), "{\"schemas\":[");

    assertThatThrownBy(registry::start).hasMessageContaining("schemas.json");
  }

  private JsonNode ok(String method, String path, String body) throws IOException {
    var reply = StubServer.call(method, registry.url() + path, body);
    assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    return JSON.readTree(reply.body());
  }

  private int error(String method, String path, String body) throws IOException {
    var reply = StubServer.call(method, registry.url() + path, body);
    JsonNode error = JSON.readTree(reply.body());
    assertThat(error.get("error_code").asText()).startsWith("" + reply.status());
    assertThat(error.get("message").asText()).isNotBlank();
    return error.get("error_code").asInt();
  }

  private static String request(String schema) {
    return JSON.createObjectNode().put("schema", schema).toString();
  }
}
