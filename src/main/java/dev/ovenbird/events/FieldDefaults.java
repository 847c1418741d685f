package dev.ovenbird.events;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * Lets a program that was written before a field was added still make its events. The generated
 * classes call this; see {@code src/main/avro/event-templates}.
 */
final class FieldDefaults {

  private static boolean allowed;

  private FieldDefaults() {}

  /**
   * Avro cannot make the default of an enum or a list of records until it trusts their classes. A
   * program that never needed to say so must not fail because an event has gained such a field.
   */
  static synchronized void allowEventClasses() {
    if (!allowed) {
      ClassSecurityValidator.setGlobal(
          ClassSecurityValidator.composite(
              ClassSecurityValidator.getGlobal(),
              type -> type.getPackageName().equals(FieldDefaults.class.getPackageName())));
      allowed = true;
    }
  }

  /** Gives the field at this position, and all after it, a copy of its default. */
  static void fillFrom(int position, SpecificRecordBase event) {
    SpecificData model = event.getSpecificData();
    List<Schema.Field> fields = event.getSchema().getFields();
    for (Schema.Field field : fields.subList(position, fields.size())) {
      event.put(field.pos(), model.deepCopy(field.schema(), model.getDefaultValue(field)));
    }
  }
}
