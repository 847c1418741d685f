package dev.ovenbird.line.ledger;

/** Where a record stands in its table. */
public record Place(long number, String name) {

  /** The place in a table that holds a single record. */
  public static final Place ONLY = named("");

  public static Place named(String name) {
    return new Place(0, name);
  }
}
