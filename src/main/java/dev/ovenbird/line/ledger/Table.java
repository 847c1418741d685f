package dev.ovenbird.line.ledger;

import java.util.Optional;
import java.util.function.Predicate;

/** One kind of record of one line, ordered by a number and then a name. */
public interface Table<V> {

  /** A record's place in its table. */
  record Key(long number, String name) {

    /** The key in a table that holds a single record. */
    public static final Key ONLY = named("");

    public static Key named(String name) {
      return new Key(0, name);
    }
  }

  Optional<V> get(Key key);

  void put(Key key, V value);

  void remove(Key key);

  /**
   * Visits, in key order, the records numbered {@code first} to {@code last}, until the visitor
   * returns false. The visitor may remove the record that it is shown.
   */
  void scan(long first, long last, Predicate<V> visitor);
}
