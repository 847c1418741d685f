package dev.ovenbird.registry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;

/**
 * The fields that the input events have gained since release 0.1.0. A producer from before then may
 * have a field of its own with such a name, a {@code Size} or a {@code size} of "XL". That was
 * ignored, and must not start to get its records rejected.
 */
final class LaterFields {

  /** By record, how many fields it had in that release. Fields are only added at the end. */
  private static final Map<String, Integer> RELEASED_COUNTS =
      Map.of("JobEvent", 10, "LineDefinition", 11, "MachineDefinition", 2, "MachineReport", 7);

  /** A schema with this many of the later fields just right was written for them. */
  private static final int MATCHES_BEYOND_CHANCE = 2;

  private final Set<String> producersOwn = new TreeSet<>();
  private final Set<String> nullable = new TreeSet<>();
  private final Schema written;
  private final Schema own;
  private int matches;

  LaterFields(Schema written, Schema own) {
    this.written = written;
    this.own = own;
    inspect(written, own, "");
    if (matches >= MATCHES_BEYOND_CHANCE) {
      producersOwn.clear();
    }
  }

  /** The paths of the writer's fields that only look like later fields of ours. */
  Set<String> producersOwn() {
    return producersOwn;
  }

  /** Whether some values of this schema must be read with fields left out. */
  boolean any() {
    return !producersOwn.isEmpty() || !nullable.isEmpty();
  }

  /** The later fields that are null in a datum, though ours cannot be. They get their defaults. */
  Set<String> nullIn(Supplier<Optional<Object>> datum) {
    if (!nullable.isEmpty() && datum.get().orElse(null) instanceof GenericRecord record) {
      return nullable.stream()
          .filter(name -> record.hasField(name) && record.get(name) == null)
          .collect(Collectors.toSet());
    }
    return Set.of();
  }

  /** The writer's schema, with its own fields and these others renamed, so that Avro skips them. */
  Schema hiding(Set<String> others) {
    Set<String> paths = new TreeSet<>(producersOwn);
    paths.addAll(others);
    return paths.isEmpty() ? written : renamed(written, own, "", paths);
  }

  /** It descends along our schema, which is not recursive. */
  private void inspect(Schema theirs, Schema ours, String path) {
    for (Schema branch : Schemas.branches(theirs)) {
      Schema counterpart = Schemas.counterpart(branch, ours).orElse(null);
      if (counterpart != null && branch.getType() == Schema.Type.ARRAY) {
        inspect(branch.getElementType(), counterpart.getElementType(), path);
      } else if (counterpart != null && branch.getType() == Schema.Type.RECORD) {
        counterpart.getFields().forEach(field -> inspectField(branch, counterpart, field, path));
      }
    }
  }

  private void inspectField(Schema theirs, Schema ours, Schema.Field field, String path) {
    Schema.Field same = theirs.getField(field.name());
    if (field.pos() < RELEASED_COUNTS.getOrDefault(ours.getName(), Integer.MAX_VALUE)) {
      if (same != null) {
        inspect(same.schema(), field.schema(), path + field.name() + ".");
      }
    } else if (same == null) {
      theirs.getFields().stream()
          .filter(
              other -> ours.getField(other.name()) == null && FieldMismatch.isMeantAs(other, field))
          .forEach(other -> producersOwn.add(path + other.name()));
    } else if (!isOfKind(same.schema(), field.schema())) {
      producersOwn.add(path + same.name());
    } else {
      matches++;
      if (path.isEmpty() && same.schema().isNullable() && !field.schema().isNullable()) {
        nullable.add(field.name());
      }
    }
  }

  /**
   * Whether all but its nulls are of our kind. What is within a record is checked when it is read.
   */
  private static boolean isOfKind(Schema theirs, Schema ours) {
    return Schemas.branches(theirs).stream()
        .allMatch(
            branch ->
                switch (branch.getType()) {
                  case NULL -> true;
                  case RECORD, ENUM -> Schemas.counterpart(branch, ours).isPresent();
                  case ARRAY ->
                      Schemas.counterpart(branch, ours)
                          .filter(
                              array -> isOfKind(branch.getElementType(), array.getElementType()))
                          .isPresent();
                  default -> Schemas.whyUnreadable(ours, branch).isEmpty();
                });
  }

  private static Schema renamed(Schema theirs, Schema ours, String path, Set<String> paths) {
    if (theirs.isUnion()) {
      return Schema.createUnion(
          theirs.getTypes().stream().map(branch -> renamed(branch, ours, path, paths)).toList());
    }
    Schema counterpart = Schemas.counterpart(theirs, ours).orElse(null);
    if (counterpart != null && theirs.getType() == Schema.Type.ARRAY) {
      return Schema.createArray(
          renamed(theirs.getElementType(), counterpart.getElementType(), path, paths));
    } else if (counterpart == null || theirs.getType() != Schema.Type.RECORD) {
      return theirs;
    }
    List<Schema.Field> fields = new ArrayList<>();
    for (Schema.Field field : theirs.getFields()) {
      Schema.Field same = counterpart.getField(field.name());
      if (paths.contains(path + field.name())) {
        fields.add(new Schema.Field("_skipped_" + field.pos(), field.schema()));
      } else {
        String within = path + field.name() + ".";
        var copy =
            new Schema.Field(
                field.name(),
                same == null
                    ? field.schema()
                    : renamed(field.schema(), same.schema(), within, paths));
        field.aliases().forEach(copy::addAlias);
        fields.add(copy);
      }
    }
    return Schema.createRecord(theirs.getName(), null, theirs.getNamespace(), false, fields);
  }
}
