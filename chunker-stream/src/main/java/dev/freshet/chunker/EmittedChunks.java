package dev.freshet.chunker;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.chunker.ChunkPlanner.Planned;
import dev.freshet.kafka.stream.StageTask;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** What the chunks topic holds for each document, by fingerprint. It changes only together with the topic. */
final class EmittedChunks {
    static final String CHUNK_STORE = "chunks";
    static final String DOCUMENT_STORE = "documents";

    /** @param planned null for a tombstone */
    record Change(String key, @Nullable Planned planned) {}

    private final StageTask task;
    private final KeyValueStore<String, String> fingerprints;
    /** For each document, no fewer than the chunks that it has. */
    private final KeyValueStore<String, Integer> sizes;

    EmittedChunks(StageTask task) {
        this.task = task;
        this.fingerprints = task.store(CHUNK_STORE);
        this.sizes = task.store(DOCUMENT_STORE);
    }

    int sizeOf(DocumentKey document) {
        return requireNonNullElse(sizes.get(document.toString()), 0);
    }

    /** The writes that take a document's chunks to the plan. Upserts come first, so it never drops out of search. */
    Deque<Change> changesTo(DocumentKey document, List<Planned> plan) {
        Map<String, String> gone = new TreeMap<>();
        try (KeyValueIterator<String, String> stored =
                fingerprints.prefixScan(document.hash(), new StringSerializer())) {
            stored.forEachRemaining(chunk -> gone.put(chunk.key, chunk.value));
        }
        Deque<Change> changes = new ArrayDeque<>();
        for (Planned planned : plan) {
            if (!planned.fingerprint().equals(gone.remove(planned.key()))) {
                changes.add(new Change(planned.key(), planned));
            }
        }
        gone.keySet().forEach(key -> changes.add(new Change(key, null)));
        return changes;
    }

    /** Takes up to {@code limit} changes off the queue and writes them. */
    void write(DocumentKey document, int plannedSize, Deque<Change> changes, int limit, long timestamp) {
        int written = 0;
        for (; written < limit && !changes.isEmpty(); written++) {
            Change change = changes.removeFirst();
            Planned planned = change.planned();
            task.emit(change.key(), planned == null ? null : Codec.CHUNK.encode(planned.chunk()), timestamp);
            fingerprints.put(change.key(), planned == null ? null : planned.fingerprint());
        }
        int size = changes.isEmpty() ? plannedSize : sizeOf(document) + written;
        if (size != sizeOf(document)) {
            sizes.put(document.toString(), size == 0 ? null : size);
        }
    }

    void distrust(String chunkKey) {
        fingerprints.put(chunkKey, "");
    }

    Set<String> documents() {
        return StageTask.keysOf(sizes);
    }
}
