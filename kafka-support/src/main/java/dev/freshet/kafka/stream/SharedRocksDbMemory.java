package dev.freshet.kafka.stream;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Gives all state stores of a process one memory budget. By default each would take about 100 MB. */
public final class SharedRocksDbMemory implements RocksDBConfigSetter {
    private static final Cache CACHE = new LRUCache(96L << 20);
    private static final WriteBufferManager WRITE_BUFFERS = new WriteBufferManager(48L << 20, CACHE);

    @Override
    public void setConfig(String storeName, Options options, Map<String, Object> configs) {
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        table.setBlockCache(CACHE);
        options.setTableFormatConfig(table);
        options.setWriteBufferManager(WRITE_BUFFERS);
        options.setWriteBufferSize(8L << 20);
    }

    @Override
    public void close(String storeName, Options options) {
        // The cache and the buffers belong to every store, and go with the process.
    }
}
