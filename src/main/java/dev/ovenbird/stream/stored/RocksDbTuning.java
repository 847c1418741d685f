package dev.ovenbird.stream.stored;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Puts the memory of all stores under one cap, and makes a search for a new job cheap. */
public final class RocksDbTuning implements RocksDBConfigSetter {

  /** The Streams property that carries the cap here. */
  public static final String CAP_BYTES = "ovenbird.rocksdb.cap.bytes";

  /** With RocksDB's 64 shards, a large file's index would not fit into one, and be read anew. */
  private static final int CACHE_SHARD_BITS = 2;

  /** Of a write buffer's size. That gives about 20 bits to a key. */
  private static final double WRITE_BUFFER_FILTER_SHARE = 0.02;

  /** Stores come and go with rebalances, so a pool lasts as long as the process. */
  private static final Map<Long, Pool> POOLS = new ConcurrentHashMap<>();

  private record Pool(Cache cache, WriteBufferManager writeBuffers) {

    static Pool of(long cap) {
      var cache = new LRUCache(cap, CACHE_SHARD_BITS, false, 0.1);
      return new Pool(cache, new WriteBufferManager(cap / 2, cache));
    }
  }

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    long cap = (Long) Objects.requireNonNull(configs.get(CAP_BYTES));
    Pool pool = POOLS.computeIfAbsent(cap, Pool::of);
    var table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(pool.cache());
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    table.setPinL0FilterAndIndexBlocksInCache(true);
    options.setTableFormatConfig(table);
    // Kafka leaves the largest files and the write buffers without a Bloom filter.
    options.setOptimizeFiltersForHits(false);
    options.setMemtableWholeKeyFiltering(true);
    options.setMemtablePrefixBloomSizeRatio(WRITE_BUFFER_FILTER_SHARE);
    options.setWriteBufferManager(pool.writeBuffers());
    // Memory is taken an arena block at a time, also by the many stores that are nearly empty.
    options.setArenaBlockSize(128 * 1024);
  }

  @Override
  public void close(String storeName, Options options) {
    // The pool is shared, and nothing else was opened.
  }
}
