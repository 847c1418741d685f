package dev.ovenbird.stream.stored;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real RocksDB files. A copy of them, made while the store is open, is what a crash leaves. */
class LocalStoreTest {

  private static final String NAME = "jobs";
  private static final TopicPartition CHANGELOG = new TopicPartition("jobs-changelog", 0);
  private static final byte[] VALUE = {1};

  @TempDir private Path task;
  @TempDir private Path taskAfterCrash;

  private final List<KeyValueStore<Bytes, byte[]>> opened = new ArrayList<>();
  private boolean uncommitted;

  @AfterEach
  void closeStores() {
    opened.forEach(KeyValueStore::close);
  }

  @Test
  void aCrashKeepsAllThatWasCommittedAndNothingElse() throws IOException {
    var store = open(task);
    store.put(key("kept"), VALUE);
    store.commit(Map.of(CHANGELOG, 7L));
    store.put(key("kept"), null);
    store.put(key("aborted"), VALUE);

    var restarted = open(crash());

    assertThat(keys(restarted)).containsExactly("kept");
    assertThat(restarted.get(key("kept"))).isEqualTo(VALUE);
    assertThat(restarted.committedOffset(CHANGELOG)).isEqualTo(7);
  }

  @Test
  void writesCanBeReadBeforeTheirCommitAlsoByAQuery() {
    var store = open(task);
    store.put(key("removed"), VALUE);
    store.commit(Map.of(CHANGELOG, 1L));
    store.put(key("removed"), null);
    store.put(key("added"), VALUE);

    assertThat(store.get(key("added"))).isEqualTo(VALUE);
    assertThat(store.get(key("removed"))).isNull();
    assertThat(store.get(key("unknown"))).isNull();
    var query = store.readOnly(IsolationLevel.READ_UNCOMMITTED);
    assertThat(CompletableFuture.supplyAsync(() -> keys(query)).join()).containsExactly("added");
  }

  @Test
  void writesTooLargeToHoldOutlastACrashOnlyOnceCommitted() throws IOException {
    var store = open(task);
    store.put(key("huge"), new byte[(int) LocalStore.MAX_HELD_BYTES]);
    assertThat(store.approximateNumUncommittedBytes()).isLessThan(1_000);
    assertThat(store.get(key("huge"))).isNotNull();

    assertIsToBeRestored(open(crash()));

    store.commit(Map.of(CHANGELOG, 1L));
    store.close();
    assertThat(keys(open(task))).containsExactly("huge");
  }

  @Test
  void filesThatMayHaveMissedADeletionAreNotUsed() throws IOException {
    var store = open(task);
    store.put(key("assigned since"), VALUE);
    store.commit(Map.of(CHANGELOG, 1L));
    store.close();
    Files.setLastModifiedTime(
        task.resolve("rocksdb").resolve(NAME).resolve(StoreDirectory.LAST_COMMIT_FILE),
        FileTime.from(Instant.now().minus(Duration.ofDays(1))));

    assertIsToBeRestored(open(task));
  }

  @Test
  void theFirstReleasesFilesAreNotUsed() {
    var released = open(Stores.persistentKeyValueStore(NAME).get(), task, false);
    released.commit(Map.of(CHANGELOG, 1L));
    released.put(key("aborted"), VALUE);
    released.close();

    assertIsToBeRestored(open(task));
  }

  @Test
  void aCommitAfterAFailedTransactionWritesNothing() {
    var store = open(task);
    store.put(key("aborted"), VALUE);
    uncommitted = true;
    store.commit(Map.of(CHANGELOG, 1L));
    store.close();

    assertIsToBeRestored(open(task));
  }

  private KeyValueStore<Bytes, byte[]> open(Path directory) {
    return open(new LocalStore.Supplier(NAME, () -> uncommitted).get(), directory, true);
  }

  private KeyValueStore<Bytes, byte[]> open(
      KeyValueStore<Bytes, byte[]> store, Path directory, boolean transactional) {
    var config = new Properties();
    config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    config.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, transactional);
    config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksDbTuning.class);
    config.put(RocksDbTuning.CAP_BYTES, 128L << 20);
    var context = new MockProcessorContext<>(config, new TaskId(1, 0), directory.toFile());
    store.init(context.getStateStoreContext(), store);
    opened.add(store);
    return store;
  }

  private Path crash() throws IOException {
    Path files = task.resolve("rocksdb").resolve(NAME);
    Path copies = Files.createDirectories(taskAfterCrash.resolve("rocksdb").resolve(NAME));
    try (Stream<Path> listed = Files.list(files)) {
      for (Path file : listed.toList()) {
        Files.copy(file, copies.resolve(file.getFileName()));
      }
    }
    return taskAfterCrash;
  }

  private static void assertIsToBeRestored(KeyValueStore<Bytes, byte[]> store) {
    assertThat(keys(store)).isEmpty();
    assertThat(store.committedOffset(CHANGELOG)).isNull();
  }

  private static List<String> keys(ReadOnlyKeyValueStore<Bytes, byte[]> store) {
    List<String> keys = new ArrayList<>();
    try (var all = store.range(key("a"), key("z"))) {
      all.forEachRemaining(entry -> keys.add(new String(entry.key.get(), UTF_8)));
    }
    return keys;
  }

  private static Bytes key(String text) {
    return Bytes.wrap(text.getBytes(UTF_8));
  }
}
