package dev.ovenbird.stream.stored;

import dev.ovenbird.line.state.Table;
import dev.ovenbird.line.state.TableKey;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps the record last used decoded. Writes go straight through, so a crash loses nothing. */
final class KeptTable<V> implements Table<V> {

  private final Table<V> stored;
  private @Nullable TableKey keptPlace;
  private Optional<V> kept = Optional.empty();

  KeptTable(Table<V> stored) {
    this.stored = stored;
  }

  @Override
  public Optional<V> get(TableKey place) {
    if (!place.equals(keptPlace)) {
      keep(place, stored.get(place));
    }
    return kept;
  }

  @Override
  public void put(TableKey place, V value) {
    stored.put(place, value);
    keep(place, Optional.of(value));
  }

  @Override
  public void remove(TableKey place) {
    stored.remove(place);
    keep(place, Optional.empty());
  }

  @Override
  public void scan(long first, long last, Predicate<V> visitor) {
    stored.scan(first, last, visitor);
  }

  private void keep(TableKey place, Optional<V> value) {
    keptPlace = place;
    kept = value;
  }
}
