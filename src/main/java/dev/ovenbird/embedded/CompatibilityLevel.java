package dev.ovenbird.embedded;

import dev.ovenbird.registry.Schemas;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;

/** What a subject demands of a new version. */
enum CompatibilityLevel {
  NONE,
  BACKWARD,
  BACKWARD_TRANSITIVE,
  FORWARD,
  FORWARD_TRANSITIVE,
  FULL,
  FULL_TRANSITIVE;

  /** Why the candidate may not follow these versions, oldest first; empty if it may. */
  List<String> objections(Schema candidate, List<Schema> versions) {
    boolean full = name().startsWith("FULL");
    int from = name().endsWith("TRANSITIVE") ? 0 : Math.max(0, versions.size() - 1);
    List<String> objections = new ArrayList<>();
    for (Schema earlier : versions.subList(from, versions.size())) {
      if (full || name().startsWith("BACKWARD")) {
        Schemas.whyUnreadable(candidate, earlier)
            .ifPresent(why -> objections.add("it cannot read an earlier version: " + why));
      }
      if (full || name().startsWith("FORWARD")) {
        Schemas.whyUnreadable(earlier, candidate)
            .ifPresent(why -> objections.add("an earlier version cannot read it: " + why));
      }
    }
    return objections;
  }
}
