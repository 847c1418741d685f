package dev.ovenbird.stream.stored;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteOptions;

/**
 * This instance's copy of a changelog: Kafka's transactional RocksDB store, which keeps writes in
 * memory until their transaction has committed. So its files never hold an aborted write, and a
 * restart after a crash need not rebuild them.
 *
 * <p>It extends an internal class of Kafka Streams. Its tests show whether another version of Kafka
 * still suits it.
 */
final class LocalStore extends RocksDBStore {

  private static final String METRICS_SCOPE = "rocksdb";

  /** One step can write more than the heap holds, such as a huge batch. Past this, it spills. */
  static final long MAX_HELD_BYTES = 32L << 20;

  /** What the maps that hold a write take, besides its key and value. */
  private static final int BYTES_PER_WRITE = 150;

  /**
   * Makes the stores of one name.
   *
   * @param uncommitted whether the calling thread has sent anything that is not committed
   */
  record Supplier(String name, BooleanSupplier uncommitted) implements KeyValueBytesStoreSupplier {

    @Override
    public KeyValueStore<Bytes, byte[]> get() {
      return new LocalStore(name, uncommitted);
    }

    @Override
    public String metricsScope() {
      return METRICS_SCOPE;
    }
  }

  private final BooleanSupplier uncommitted;
  private final Set<Bytes> heldKeys = new HashSet<>();
  private long heldBytes;
  private @Nullable RocksDB database;
  private @Nullable StoreDirectory directory;

  private LocalStore(String name, BooleanSupplier uncommitted) {
    super(name, METRICS_SCOPE);
    this.uncommitted = uncommitted;
  }

  @Override
  public synchronized void init(StateStoreContext context, StateStore root) {
    directory = StoreDirectory.prepare(context.stateDir().toPath(), name());
    super.init(context, root);
    forgetHeldWrites();
    database = inherited("db", RocksDB.class);
    // Kafka turns the write-ahead log off. A crash would then take the files back to when their
    // write buffer was last full, which on a quiet line is weeks ago.
    inherited("wOptions", WriteOptions.class).setDisableWAL(false);
  }

  /** Every new job is a miss, for which RocksDB's own get throws and catches a C++ exception. */
  @Override
  public synchronized byte @Nullable [] get(Bytes key) {
    boolean absent =
        isOpen()
            && !heldKeys.contains(key)
            && !requireNonNull(database).keyMayExist(key.get(), null);
    return absent ? null : super.get(key);
  }

  @Override
  public synchronized void put(Bytes key, byte @Nullable [] value) {
    heldKeys.add(key);
    super.put(key, value);
    heldBytes += BYTES_PER_WRITE + key.get().length + (value == null ? 0 : value.length);
    if (heldBytes > MAX_HELD_BYTES) {
      spill();
    }
  }

  @Override
  public synchronized void putAll(List<KeyValue<Bytes, byte[]>> entries) {
    entries.forEach(entry -> put(entry.key, entry.value));
  }

  /** Writes to the files early. They cannot be used again unless the transaction commits. */
  private void spill() {
    requireNonNull(directory).noteUncommittedWrites();
    super.commit(Map.of());
    forgetHeldWrites();
  }

  /**
   * Streams 4.4 also calls this after a transaction has failed: as it shuts down, and before it
   * wipes a task. The writes then stay in memory, and are dropped when the store closes.
   */
  @Override
  public synchronized void commit(Map<TopicPartition, Long> changelogOffsets) {
    if (uncommitted.getAsBoolean() || !isOpen()) {
      return;
    }
    super.commit(changelogOffsets);
    forgetHeldWrites();
    requireNonNull(directory).noteCommit();
  }

  private void forgetHeldWrites() {
    heldKeys.clear();
    heldBytes = 0;
  }

  /** Streams asks at every write, and Kafka's answer is a deep copy. No query here needs one. */
  @Override
  public Position getPosition() {
    return Position.emptyPosition();
  }

  /** Kafka has neither a setting nor an accessor for these. */
  private <T> T inherited(String name, Class<T> type) {
    try {
      Field field = RocksDBStore.class.getDeclaredField(name);
      field.setAccessible(true);
      return type.cast(field.get(this));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this is not the Kafka version that the pom pins", e);
    }
  }
}
