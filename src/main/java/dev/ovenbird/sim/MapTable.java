package dev.ovenbird.sim;

import dev.ovenbird.line.ledger.Place;
import dev.ovenbird.line.ledger.Table;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A table in memory. */
public final class MapTable<V> implements Table<V> {

  private final NavigableMap<Place, V> records =
      new TreeMap<>(Comparator.comparingLong(Place::number).thenComparing(Place::name));

  @Override
  public Optional<V> get(Place place) {
    return Optional.ofNullable(records.get(place));
  }

  @Override
  public void put(Place place, V value) {
    records.put(place, value);
  }

  @Override
  public void remove(Place place) {
    records.remove(place);
  }

  @Override
  public void scan(long first, long last, Predicate<V> visitor) {
    // No iterator, since the visitor may remove what it is shown.
    Map.Entry<Place, V> entry = records.ceilingEntry(new Place(first, ""));
    while (entry != null && entry.getKey().number() <= last && visitor.test(entry.getValue())) {
      entry = records.higherEntry(entry.getKey());
    }
  }
}
