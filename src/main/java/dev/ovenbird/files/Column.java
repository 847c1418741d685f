package dev.ovenbird.files;

import java.util.List;
import java.util.Locale;

/** The columns that mean something. */
enum Column {
  ID("id", "jobid", "job"),
  RELEASE("release", "releasetime", "releasedate"),
  PROCESSING("processing", "processingtime"),
  DELIVERY("delivery", "deliverytime"),
  MIN_MACHINE("minmachine", "minimummachine"),
  DUE("due", "duedate", "duetime");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> spellings;

  Column(String... spellings) {
    this.spellings = List.of(spellings);
  }

  /** Its headings in lower-case letters alone, the preferred one first. */
  List<String> spellings() {
    return spellings;
  }

  boolean holdsTime() {
    return this != ID && this != MIN_MACHINE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
