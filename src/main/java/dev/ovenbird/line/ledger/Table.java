package dev.ovenbird.line.ledger;

import java.util.Optional;
import java.util.function.Predicate;

/** One kind of record of one line, ordered by a number and then a name. */
public interface Table<V> {

  Optional<V> get(Place place);

  void put(Place place, V value);

  void remove(Place place);

  /**
   * Visits, in order, the records numbered {@code first} to {@code last}, until the visitor returns
   * false. The visitor may remove the record that it is shown.
   */
  void scan(long first, long last, Predicate<V> visitor);
}
