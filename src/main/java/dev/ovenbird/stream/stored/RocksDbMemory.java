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

/** Puts the blocks, indexes and write buffers of all stores under one cap. */
public final class RocksDbMemory implements RocksDBConfigSetter {

  /** The Streams property that carries the cap here. */
  public static final String CAP_BYTES = "ovenbird.rocksdb.cap.bytes";

  /** Stores come and go with rebalances, so a pool lasts as long as the process. */
  private static final Map<Long, Pool> POOLS = new ConcurrentHashMap<>();

  private record Pool(Cache cache, WriteBufferManager writeBuffers) {

    static Pool of(long cap) {
      var cache = new LRUCache(cap, -1, false, 0.1);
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
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(pool.writeBuffers());
    // Memory is taken an arena block at a time, also by the many stores that are nearly empty.
    options.setArenaBlockSize(128 * 1024);
  }

  @Override
  public void close(String storeName, Options options) {
    // The pool is shared, and nothing else was opened.
  }
}
