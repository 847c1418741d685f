package dev.ovenbird.registry;

import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Finds the field by which a producer's record differs from ours, and says what to do about it. */
final class FieldMismatch {

  private FieldMismatch() {}

  /**
   * A field that is clearly meant as one of ours but is spelled differently. Avro would drop it,
   * and give ours its default: a CANCEL in a field named Action would run as a SUBMIT.
   */
  static Optional<String> inSpelling(Schema written, Schema own) {
    return inSpelling(written, own, "");
  }

  /** It descends along our schema, which is not recursive, so it ends whatever the writer's is. */
  private static Optional<String> inSpelling(Schema written, Schema own, String path) {
    for (Schema theirs : Schemas.branches(written)) {
      Optional<String> found =
          Schemas.counterpart(theirs, own)
              .flatMap(
                  ours ->
                      switch (ours.getType()) {
                        case RECORD -> inFieldNames(theirs, ours, path);
                        case ARRAY ->
                            inSpelling(theirs.getElementType(), ours.getElementType(), path);
                        case MAP -> inSpelling(theirs.getValueType(), ours.getValueType(), path);
                        default -> Optional.empty();
                      });
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static Optional<String> inFieldNames(Schema theirs, Schema ours, String path) {
    for (Schema.Field field : ours.getFields()) {
      Schema.Field same = theirs.getField(field.name());
      Optional<String> found =
          same != null
              ? inSpelling(same.schema(), field.schema(), path + field.name() + ".")
              : theirs.getFields().stream()
                  .filter(other -> ours.getField(other.name()) == null && isMeantAs(other, field))
                  .findFirst()
                  .map(
                      other ->
                          "field %s must be spelled %s. Rename it in the producer's schema."
                              .formatted(path + other.name(), field.name()));
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** A writer's aliases count too, since Avro heeds only the reader's. */
  static boolean isMeantAs(Schema.Field theirs, Schema.Field ours) {
    return Stream.concat(Stream.of(theirs.name()), theirs.aliases().stream())
        .anyMatch(name -> name.replaceAll("[^\\p{L}\\p{N}]", "").equalsIgnoreCase(ours.name()));
  }

  /**
   * The field at which this very datum fails to be read. Comparing the schemas alone could blame a
   * field that might be null, but is not in this record.
   */
  static Optional<String> inValue(Schema written, Schema own, Object datum) {
    return inValue(written, own, datum, "");
  }

  private static Optional<String> inValue(
      Schema written, Schema own, @Nullable Object value, String path) {
    if (value == null) {
      return own.isNullable()
          ? Optional.empty()
          : Optional.of(
              "field %s is null. Send a value, or leave the field out of the schema if it has a default."
                  .formatted(path));
    }
    Schema theirs =
        written.isUnion()
            ? written.getTypes().get(GenericData.get().resolveUnion(written, value))
            : written;
    Schema ours = Schemas.counterpart(theirs, own).orElse(own);
    if (ours.getType() == theirs.getType()) {
      if (value instanceof GenericRecord record) {
        return inFields(record, ours, path.isEmpty() ? "" : path + ".");
      } else if (value instanceof Collection<?> items) {
        return inEach(items, theirs.getElementType(), ours.getElementType(), path);
      } else if (value instanceof Map<?, ?> entries) {
        return inEach(entries.values(), theirs.getValueType(), ours.getValueType(), path);
      }
    }
    return path.isEmpty()
        ? Optional.empty()
        : Schemas.whyUnreadable(own, theirs)
            .map(
                why ->
                    "field %s differs: %s. Write with a compatible schema.".formatted(path, why));
  }

  private static Optional<String> inFields(GenericRecord record, Schema ours, String path) {
    for (Schema.Field field : ours.getFields()) {
      Schema.Field same = record.getSchema().getField(field.name());
      if (same == null && !field.hasDefaultValue()) {
        return Optional.of(
            "field %s is missing and has no default. Write with a compatible schema."
                .formatted(path + field.name()));
      }
      Optional<String> found =
          same == null
              ? Optional.empty()
              : inValue(same.schema(), field.schema(), record.get(same.pos()), path + field.name());
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static Optional<String> inEach(
      Collection<?> values, Schema theirs, Schema ours, String path) {
    return values.stream()
        .flatMap(value -> inValue(theirs, ours, value, path).stream())
        .findFirst();
  }
}
