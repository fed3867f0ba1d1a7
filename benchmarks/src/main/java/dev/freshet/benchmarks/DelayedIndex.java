package dev.freshet.benchmarks;

import dev.freshet.concurrent.Threads;
import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Priority;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** An index that waits where a remote one would work. It keeps only when each document's text arrived. Thread-safe. */
final class DelayedIndex implements SearchIndex {
    static final Duration EACH_WRITE = Duration.ofMillis(10);
    static final Duration EACH_ROW = Duration.ofMillis(4);

    private final Map<String, CompletableFuture<Void>> arrivals = new ConcurrentHashMap<>();
    private final Map<Integer, Bookmark> bookmarks = new ConcurrentHashMap<>();
    private final AtomicInteger vectors = new AtomicInteger();

    CompletableFuture<Void> arrivalOf(String text) {
        return arrivals.computeIfAbsent(text, unused -> new CompletableFuture<>());
    }

    /** Those of the backfill. */
    int vectors() {
        return vectors.get();
    }

    @Override
    public Map<ChunkKey, String> apply(List<Change> changes) {
        Threads.pause(EACH_WRITE.plus(EACH_ROW.multipliedBy(changes.size())));
        changes.stream().map(Change::chunk).filter(Objects::nonNull).forEach(chunk -> {
            vectors.addAndGet(chunk.getVector() != null && chunk.getPriority() == Priority.BACKFILL ? 1 : 0);
            Optional.ofNullable(arrivals.remove(chunk.getText())).ifPresent(arrival -> arrival.complete(null));
        });
        return Map.of();
    }

    @Override
    public Rewriter rewriter() {
        return partitions -> 0;
    }

    @Override
    public void commit(Map<Integer, Bookmark> moved) {
        bookmarks.putAll(moved);
    }

    @Override
    public Map<Integer, Bookmark> bookmarks() {
        return Map.copyOf(bookmarks);
    }

    @Override
    public void clear(int partition) {
        bookmarks.remove(partition);
    }

    @Override
    public void purge() {}

    @Override
    public void ping() {}

    @Override
    public void drop() {}

    @Override
    public void close() {}

    @Override
    public List<Hit> searchKeyword(String query, ReadScope scope, int limit) {
        throw new UnsupportedOperationException("This index is only written");
    }

    @Override
    public List<Hit> searchVector(float[] query, ReadScope scope, int limit) {
        throw new UnsupportedOperationException("This index is only written");
    }

    @Override
    public List<Chunk> read(DocumentKey document, ReadScope scope) {
        throw new UnsupportedOperationException("This index is only written");
    }

    @Override
    public Counts count(ReadScope scope) {
        throw new UnsupportedOperationException("This index is only written");
    }

    @Override
    public List<DocumentInfo> list(ReadScope scope, int limit) {
        throw new UnsupportedOperationException("This index is only written");
    }

    @Override
    public void forEach(int partition, Consumer<IndexedChunk> visitor) {
        throw new UnsupportedOperationException("This index is only written");
    }

    @Override
    public Optional<Integer> vectorSize() {
        throw new UnsupportedOperationException("This index is only written");
    }
}
