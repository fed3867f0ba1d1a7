package dev.freshet.chunker;

import dev.freshet.kafka.stream.StageTask;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.EmittedChunk;
import dev.freshet.schemas.avro.EmittedDocument;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** What the chunks topic holds for each document. It changes only together with the topic. */
final class EmittedChunks {
    static final String CHUNK_STORE = "chunks";
    static final String DOCUMENT_STORE = "documents";

    /** For a head, and for a chunk that must be written again. */
    private static final byte[] PRESENT = {};

    private static final EmittedDocument UNKNOWN = EmittedDocument.newBuilder().build();

    private final StageTask task;
    private final KeyValueStore<String, byte[]> chunks;
    private final KeyValueStore<String, byte[]> documents;

    EmittedChunks(StageTask task) {
        this.task = task;
        this.chunks = task.store(CHUNK_STORE);
        this.documents = task.store(DOCUMENT_STORE);
    }

    /** Release 0.1.0 stored only a document's number of chunks, in four bytes. */
    EmittedDocument.Builder stateOf(DocumentKey document) {
        byte[] stored = documents.get(document.toString());
        if (stored != null && stored.length > Integer.BYTES) {
            return EmittedDocument.newBuilder(Codec.EMITTED_DOCUMENT.decode(stored));
        }
        return EmittedDocument.newBuilder(UNKNOWN)
                .setChunks(stored == null ? 0 : ByteBuffer.wrap(stored).getInt());
    }

    boolean knows(DocumentKey document) {
        return documents.get(document.toString()) != null;
    }

    void save(DocumentKey document, @Nullable EmittedDocument state) {
        byte[] encoded = state == null ? null : Codec.EMITTED_DOCUMENT.encode(state);
        if (!Arrays.equals(encoded, documents.get(document.toString()))) {
            documents.put(document.toString(), encoded);
        }
    }

    /** Release 0.1.0 stored a fingerprint that a head cannot build on, so such a chunk is written once more. */
    Map<String, Optional<EmittedChunk>> chunksOf(DocumentKey document) {
        Map<String, Optional<EmittedChunk>> found = new LinkedHashMap<>();
        Set<String> heads = Set.of(
                ChunkKey.ofHead(document.hash()).toString(),
                ChunkKey.ofReadersHead(document.hash()).toString());
        try (KeyValueIterator<String, byte[]> stored = chunks.prefixScan(document.hash(), new StringSerializer())) {
            stored.forEachRemaining(chunk -> found.put(
                    chunk.key,
                    Codec.isRecord(chunk.value)
                            ? Optional.of(Codec.EMITTED_CHUNK.decode(chunk.value))
                            : Optional.empty()));
        }
        found.keySet().removeAll(heads);
        return found;
    }

    void emit(String key, Chunk chunk, String checksum, long timestamp) {
        task.emit(key, Codec.CHUNK.encode(chunk), timestamp);
        chunks.put(
                key, Codec.EMITTED_CHUNK.encode(new EmittedChunk(checksum, chunk.getVersion(), chunk.getLocation())));
    }

    void emit(ChunkKey key, DocumentHead head, long timestamp) {
        task.emit(key.toString(), Codec.HEAD.encode(head), timestamp);
        chunks.putIfAbsent(key.toString(), PRESENT);
    }

    /** Writes a tombstone, if there is anything to delete. */
    void delete(String key, long timestamp) {
        if (chunks.get(key) != null) {
            task.emit(key, null, timestamp);
            chunks.put(key, null);
        }
    }

    void distrust(String key) {
        chunks.put(key, PRESENT);
    }

    Set<String> documents() {
        return StageTask.keysOf(documents);
    }
}
