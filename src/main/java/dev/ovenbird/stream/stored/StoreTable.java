package dev.ovenbird.stream.stored;

import dev.ovenbird.line.state.Table;
import dev.ovenbird.line.state.TableKey;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** A table in a state store. On the read-only store of a query, writing fails. */
final class StoreTable<V> implements Table<V> {

  private final ReadOnlyKeyValueStore<Bytes, byte[]> store;
  private final StoreKeys keys;
  private final Format<V> format;

  StoreTable(ReadOnlyKeyValueStore<Bytes, byte[]> store, StoreKeys keys, Format<V> format) {
    this.store = store;
    this.keys = keys;
    this.format = format;
  }

  @Override
  public Optional<V> get(TableKey key) {
    return Optional.ofNullable(store.get(keys.of(key))).map(format::read);
  }

  @Override
  public void put(TableKey key, V value) {
    writable().put(keys.of(key), format.write(value));
  }

  @Override
  public void remove(TableKey key) {
    // Unlike delete, this does not read the old value first.
    writable().put(keys.of(key), null);
  }

  @Override
  public void scan(long first, long last, Predicate<V> visitor) {
    scan(keys.startOf(first), keys.endOf(last), visitor);
  }

  @Override
  public void scanFrom(TableKey first, Predicate<V> visitor) {
    scan(keys.of(first), keys.endOf(Long.MAX_VALUE), visitor);
  }

  private void scan(Bytes first, Bytes last, Predicate<V> visitor) {
    try (KeyValueIterator<Bytes, byte[]> range = store.range(first, last)) {
      boolean wanted = true;
      while (wanted && range.hasNext()) {
        wanted = visitor.test(format.read(range.next().value));
      }
    }
  }

  private KeyValueStore<Bytes, byte[]> writable() {
    return (KeyValueStore<Bytes, byte[]>) store;
  }
}
