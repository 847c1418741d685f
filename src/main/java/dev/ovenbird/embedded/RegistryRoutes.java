package dev.ovenbird.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ovenbird.embedded.SchemaStore.Version;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;

/** The part of Confluent's REST API that serializers use, for Avro. Nothing can be deleted. */
final class RegistryRoutes {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final SchemaStore store;

  RegistryRoutes(SchemaStore store) {
    this.store = store;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/", json(call -> Map.of()));
    routes.get("/schemas/types", json(call -> List.of("AVRO")));
    routes.get(
        "/schemas/ids/{id}", json(call -> entry(store.withId(number(call.pathParam("id"))))));
    routes.get(
        "/schemas/guids/{guid}", json(call -> entry(store.withGuid(call.pathParam("guid")))));
    routes.get("/associations/resources/{namespace}/{topic}", json(call -> List.of()));
    routes.get("/subjects", json(call -> store.subjects()));
    routes.post("/subjects/{subject}", json(this::lookUp));
    routes.post(
        "/subjects/{subject}/versions",
        json(call -> entry(store.register(subject(call), schema(call)))));
    routes.get(
        "/subjects/{subject}/versions",
        json(call -> versions(subject(call)).stream().map(Version::version).toList()));
    routes.get(
        "/subjects/{subject}/versions/{version}",
        json(call -> entry(version(subject(call), call.pathParam("version")))));
    routes.post("/compatibility/subjects/{subject}/versions", json(this::dryRun));
    routes.post("/compatibility/subjects/{subject}/versions/{version}", json(this::dryRun));
    for (String path : List.of("/config", "/config/{subject}")) {
      routes.get(path, json(this::level));
      routes.put(path, json(this::setLevel));
    }
    routes.exception(RegistryError.class, (e, call) -> refuse(call, e.code / 100, e.code, e));
    // Some clients know a 404 only by its JSON body.
    routes.exception(
        HttpResponseException.class, (e, call) -> refuse(call, e.getStatus(), e.getStatus(), e));
  }

  private Object lookUp(Context call) {
    versions(subject(call));
    return entry(store.find(subject(call), schema(call)).orElseThrow(RegistryRoutes::noSchema));
  }

  private Object dryRun(Context call) {
    String subject = subject(call);
    String version = call.pathParamMap().get("version");
    List<Version> earlier = store.versions(subject);
    if (version != null && !(earlier.isEmpty() && isLatest(version))) {
      earlier = List.of(version(subject, version));
    }
    List<String> objections = store.objections(subject, schema(call), earlier);
    return Map.of("is_compatible", objections.isEmpty(), "messages", objections);
  }

  private Object level(Context call) {
    boolean inherits = Boolean.parseBoolean(call.queryParam("defaultToGlobal"));
    CompatibilityLevel level =
        store
            .level(subject(call))
            .or(() -> inherits ? store.level(SchemaStore.GLOBAL) : Optional.empty())
            .orElseThrow(
                () ->
                    new RegistryError(
                        RegistryError.NO_LEVEL, "The subject has no level of its own."));
    return Map.of("compatibilityLevel", level);
  }

  private Object setLevel(Context call) {
    CompatibilityLevel level;
    try {
      level =
          CompatibilityLevel.valueOf(
              body(call).path("compatibility").asText().toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new RegistryError(
          RegistryError.INVALID_LEVEL,
          "compatibility must be one of " + Arrays.toString(CompatibilityLevel.values()));
    }
    store.setLevel(subject(call), level);
    return Map.of("compatibility", level);
  }

  /** The request's schema with its references inlined, which is how we keep it. */
  private Schema schema(Context call) {
    JsonNode request = body(call);
    if (!request.path("schemaType").asText("AVRO").matches("AVRO|")) {
      throw new RegistryError(RegistryError.INVALID_SCHEMA, "This registry takes only Avro.");
    }
    try {
      var parser = new Schema.Parser();
      for (JsonNode reference : request.path("references")) {
        Version target =
            version(reference.path("subject").asText(), reference.path("version").asText());
        parser.parse(target.schema());
      }
      return parser.parse(request.path("schema").asText());
    } catch (RuntimeException e) {
      throw new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
    }
  }

  private List<Version> versions(String subject) {
    List<Version> versions = store.versions(subject);
    if (versions.isEmpty()) {
      throw new RegistryError(RegistryError.NO_SUBJECT, "Subject '" + subject + "' not found.");
    }
    return versions;
  }

  private Version version(String subject, String version) {
    List<Version> versions = versions(subject);
    int number = isLatest(version) ? versions.size() : number(version);
    if (number < 1) {
      throw new RegistryError(
          RegistryError.INVALID_VERSION, "A version is a number from 1, or latest.");
    }
    if (number > versions.size()) {
      throw new RegistryError(RegistryError.NO_VERSION, "Version " + number + " not found.");
    }
    return versions.get(number - 1);
  }

  private static boolean isLatest(String version) {
    return version.equals("latest") || version.equals("-1");
  }

  /** 0, which names nothing, for anything but a number. */
  private static int number(String text) {
    return text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
  }

  private static String subject(Context call) {
    return call.pathParamMap().getOrDefault("subject", SchemaStore.GLOBAL);
  }

  private static JsonNode body(Context call) {
    try {
      return JSON.readTree(call.bodyAsBytes());
    } catch (IOException e) {
      throw new HttpResponseException(400, "The request's body is not JSON.");
    }
  }

  private static ObjectNode entry(Version version) {
    return entry(Optional.of(version.schema()))
        .put("subject", version.subject())
        .put("version", version.version())
        .put("id", version.id());
  }

  private static ObjectNode entry(Optional<String> found) {
    String schema = found.orElseThrow(RegistryRoutes::noSchema);
    return JSON.createObjectNode()
        .put("guid", SchemaStore.guid(schema))
        .put("schemaType", "AVRO")
        .put("schema", schema);
  }

  private static RegistryError noSchema() {
    return new RegistryError(RegistryError.NO_SCHEMA, "Schema not found.");
  }

  private static Handler json(Function<Context, Object> answer) {
    return call -> reply(call, JSON.valueToTree(answer.apply(call)));
  }

  private static void refuse(Context call, int status, int code, Exception e) {
    call.status(status);
    reply(call, JSON.createObjectNode().put("error_code", code).put("message", e.getMessage()));
  }

  private static void reply(Context call, JsonNode body) {
    call.contentType(MEDIA_TYPE).result(body.toString().getBytes(StandardCharsets.UTF_8));
  }
}
