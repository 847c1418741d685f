package dev.ovenbird.registry;

import org.apache.avro.util.ClassSecurityValidator;

/** Avro refuses to read or write a generated class until it has been told to trust it. */
public final class GeneratedClasses {
  private static boolean trusted;

  private GeneratedClasses() {}

  /** Adds Ovenbird's classes to those that Avro trusts in this JVM. Call it before first use. */
  public static synchronized void trust() {
    if (!trusted) {
      ClassSecurityValidator.setGlobal(
          ClassSecurityValidator.composite(
              ClassSecurityValidator.getGlobal(),
              type -> type.getName().startsWith("dev.ovenbird.")));
      trusted = true;
    }
  }
}
