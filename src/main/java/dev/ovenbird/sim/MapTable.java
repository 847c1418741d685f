package dev.ovenbird.sim;

import dev.ovenbird.line.state.Table;
import dev.ovenbird.line.state.TableKey;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A table in memory. */
public final class MapTable<V> implements Table<V> {

  private final NavigableMap<TableKey, V> records =
      new TreeMap<>(Comparator.comparingLong(TableKey::number).thenComparing(TableKey::name));

  @Override
  public Optional<V> get(TableKey key) {
    return Optional.ofNullable(records.get(key));
  }

  @Override
  public void put(TableKey key, V value) {
    records.put(key, value);
  }

  @Override
  public void remove(TableKey key) {
    records.remove(key);
  }

  @Override
  public void scan(long first, long last, Predicate<V> visitor) {
    scan(new TableKey(first, ""), last, visitor);
  }

  @Override
  public void scanFrom(TableKey first, Predicate<V> visitor) {
    scan(first, Long.MAX_VALUE, visitor);
  }

  private void scan(TableKey first, long last, Predicate<V> visitor) {
    // No iterator, since the visitor may remove what it is shown.
    Map.Entry<TableKey, V> entry = records.ceilingEntry(first);
    while (entry != null && entry.getKey().number() <= last && visitor.test(entry.getValue())) {
      entry = records.higherEntry(entry.getKey());
    }
  }
}
