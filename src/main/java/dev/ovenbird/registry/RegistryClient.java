package dev.ovenbird.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The Schema Registry's REST routes. Every failure to ask is a {@link RegistryException}. */
final class RegistryClient {
  static final int NO_SUCH_SCHEMA = 40403;

  private static final int NO_SUCH_SUBJECT = 40401;
  private static final int NO_SUCH_VERSION = 40402;
  private static final int MAX_REFERENCES = 100;

  /** A schema as the registry holds it. Registries before Confluent Platform 8 give no GUID. */
  record Registered(Schema schema, SchemaId id, Optional<SchemaId> guid) {}

  private final RegistryConfig config;
  private final RegistryTransport rest;

  RegistryClient(RegistryConfig config) {
    this.config = config;
    rest = new RegistryTransport(config);
  }

  /**
   * The schema with this id, if there is one.
   *
   * @throws BadRecordException if it is no usable Avro schema
   */
  Optional<Schema> schema(SchemaId id, @Nullable String subject) {
    return entry(id, subject).map(entry -> parse(entry, id));
  }

  Optional<Registered> withId(int number, String subject) {
    SchemaId id = new SchemaId.Serial(number);
    return entry(id, subject).map(entry -> new Registered(parseOwn(entry, id), id, guid(entry)));
  }

  Optional<Registered> latest(String subject) {
    return version(subject, "latest")
        .map(entry -> registered(parseOwn(entry, "subject " + subject), entry));
  }

  Optional<Registered> lookUp(String subject, Schema schema) {
    return post(path(subject), schema, Set.of(NO_SUCH_SUBJECT, NO_SUCH_SCHEMA));
  }

  Registered register(String subject, Schema schema) {
    return post(path(subject) + "/versions", schema, Set.of()).orElseThrow();
  }

  /** The subject leads the registry to the right schema context. A GUID is the same in all. */
  private Optional<JsonNode> entry(SchemaId id, @Nullable String subject) {
    String query =
        subject != null && id instanceof SchemaId.Serial ? "?subject=" + encoded(subject) : "";
    return rest.call(id.path() + query, null, Set.of(NO_SUCH_SCHEMA, NO_SUCH_SUBJECT));
  }

  private Optional<Registered> post(String path, Schema schema, Set<Integer> absent) {
    JsonNode request = Http.JSON.createObjectNode().put("schema", schema.toString());
    String query = config.getBoolean(RegistryConfig.NORMALIZE) ? "?normalize=true" : "";
    return rest.call(path + query, request, absent).map(entry -> registered(schema, entry));
  }

  private Optional<JsonNode> version(String subject, String version) {
    String path = path(subject) + "/versions/" + version;
    return rest.call(path, null, Set.of(NO_SUCH_SUBJECT, NO_SUCH_VERSION));
  }

  /** A schema that we are to write with: if it is unusable, no record is to blame. */
  private Schema parseOwn(JsonNode entry, Object name) {
    try {
      return parse(entry, name);
    } catch (BadRecordException e) {
      throw RegistryException.refused(
          "In the registry at " + config.address() + ", " + e.getMessage());
    }
  }

  private Schema parse(JsonNode entry, Object name) {
    // A writer's names and defaults have no bearing on its bytes.
    var parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    try {
      return parse(entry, name, parser, new HashSet<>());
    } catch (AvroRuntimeException
        | IllegalArgumentException
        | NullPointerException // Avro's way to report some undefined names
        | StackOverflowError e) {
      throw new BadRecordException(name + " is not a valid Avro schema: " + e.getMessage(), e);
    }
  }

  private Schema parse(JsonNode entry, Object name, Schema.Parser parser, Set<String> seen) {
    String text = field(entry, "schema").asText();
    String type = entry.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new BadRecordException("%s is a %s schema, but must be Avro.".formatted(name, type));
    }
    for (JsonNode reference : entry.path("references")) {
      if (!seen.add(reference.path("name").asText())) {
        continue;
      }
      if (seen.size() > MAX_REFERENCES) {
        throw new BadRecordException(
            "%s has more than %d references.".formatted(name, MAX_REFERENCES));
      }
      String subject = reference.path("subject").asText();
      int version = reference.path("version").asInt();
      Optional<JsonNode> target = version(subject, version + "?deleted=true");
      if (target.isEmpty()) {
        throw new BadRecordException(
            "%s refers to version %d of subject %s, which the registry lacks."
                .formatted(name, version, subject));
      }
      parse(target.get(), name, parser, seen);
    }
    return parser.parse(text);
  }

  private Registered registered(Schema schema, JsonNode entry) {
    return new Registered(schema, new SchemaId.Serial(field(entry, "id").asInt()), guid(entry));
  }

  private JsonNode field(JsonNode entry, String name) {
    if (!entry.hasNonNull(name)) {
      throw RegistryException.unavailable(
          "The answer from %s has no \"%s\". Is that a schema registry?"
              .formatted(config.address(), name),
          null);
    }
    return entry.get(name);
  }

  private static Optional<SchemaId> guid(JsonNode entry) {
    return Optional.ofNullable(entry.path("guid").textValue())
        .map(guid -> new SchemaId.Guid(UUID.fromString(guid)));
  }

  private static String path(String subject) {
    return "/subjects/" + encoded(subject);
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
