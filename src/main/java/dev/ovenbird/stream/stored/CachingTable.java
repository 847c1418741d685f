package dev.ovenbird.stream.stored;

import dev.ovenbird.line.state.Table;
import dev.ovenbird.line.state.TableKey;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps the record last used decoded. Writes go straight through, so a crash loses nothing. */
final class CachingTable<V> implements Table<V> {

  private final Table<V> stored;
  private @Nullable TableKey cachedKey;
  private Optional<V> cached = Optional.empty();

  CachingTable(Table<V> stored) {
    this.stored = stored;
  }

  @Override
  public Optional<V> get(TableKey key) {
    if (!key.equals(cachedKey)) {
      cache(key, stored.get(key));
    }
    return cached;
  }

  @Override
  public void put(TableKey key, V value) {
    stored.put(key, value);
    cache(key, Optional.of(value));
  }

  @Override
  public void remove(TableKey key) {
    stored.remove(key);
    cache(key, Optional.empty());
  }

  @Override
  public void scan(long first, long last, Predicate<V> visitor) {
    stored.scan(first, last, visitor);
  }

  @Override
  public void scanFrom(TableKey first, Predicate<V> visitor) {
    stored.scanFrom(first, visitor);
  }

  private void cache(TableKey key, Optional<V> value) {
    cachedKey = key;
    cached = value;
  }
}
