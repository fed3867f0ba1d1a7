package dev.freshet.connectors.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.connect.runtime.WorkerConfig;
import org.apache.kafka.connect.storage.OffsetBackingStore;
import org.apache.kafka.connect.util.Callback;

/**
 * Tells Debezium the position in the source's checkpoint. It writes nothing out: the engine hears that a batch is done
 * only after the batch's position has been committed with its documents. Public because the engine makes it by name.
 */
public final class CheckpointOffsetStore implements OffsetBackingStore {
    static final String POSITION = "offset.storage.position";

    private volatile String position = "";

    @Override
    public void configure(WorkerConfig config) {
        position = String.valueOf(config.originals().getOrDefault(POSITION, ""));
    }

    /** A source reads one database, so there is one key. */
    @Override
    public Future<Map<ByteBuffer, ByteBuffer>> get(Collection<ByteBuffer> keys) {
        Map<ByteBuffer, ByteBuffer> offsets = new HashMap<>();
        if (!position.isEmpty()) {
            keys.forEach(key -> offsets.put(key, ByteBuffer.wrap(position.getBytes(UTF_8))));
        }
        return CompletableFuture.completedFuture(offsets);
    }

    @Override
    public Future<Void> set(Map<ByteBuffer, ByteBuffer> offsets, Callback<Void> callback) {
        // The connector reads it back, to learn what it may acknowledge.
        offsets.values()
                .forEach(offset -> position = UTF_8.decode(offset.duplicate()).toString());
        callback.onCompletion(null, null);
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public Set<Map<String, Object>> connectorPartitions(String connector) {
        return Set.of();
    }

    @Override
    public void start() {}

    @Override
    public void stop() {}
}
