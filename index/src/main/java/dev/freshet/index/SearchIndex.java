package dev.freshet.index;

import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One generation's chunks, searchable. Thread-safe.
 *
 * <p>The sink drives the writing side. It reads {@link #bookmarks}, then calls {@link #apply} for each batch from
 * there on, and {@link #commit} from time to time. After a crash it applies again all that followed the last commit,
 * so every change must be idempotent. With a shared index several sinks write at once, each its own partitions.
 *
 * <p>Any method may throw {@link IndexUnavailableException}. The index can be used again once the cause has passed.
 */
public interface SearchIndex extends AutoCloseable {

    /**
     * Applies changes in order: of several to one key, the last stands. Every read that starts after this returns sees
     * them. A head holds for all of its document's chunks at once, however many they are.
     *
     * <p>A chunk whose vector cannot be stored, being of another model or dimension than those in the index, is stored
     * without it. One that cannot be stored at all is removed, so that its old readers do not linger.
     *
     * @return the cause for each chunk that was not stored whole
     */
    Map<ChunkKey, String> apply(List<Change> changes);

    /** For one sink, until a call of its fails or it is given other partitions. */
    Rewriter rewriter();

    /** Makes all that was applied durable, and then, or with it, these bookmarks. Other partitions keep theirs. */
    void commit(Map<Integer, Bookmark> bookmarks);

    /** The committed bookmarks by partition. They live in the index, so an old copy of it has old bookmarks. */
    Map<Integer, Bookmark> bookmarks();

    /** Removes a partition's bookmark and all its chunks. */
    void clear(int partition);

    /** Has the text of deleted and replaced chunks removed from the index's files. May take long. */
    void purge();

    /** The best passages by BM25 over text, title and section path. The query is words, never syntax. */
    List<Hit> searchKeyword(String query, ReadScope scope, int limit);

    /**
     * The nearest passages, scored by cosine. Passages without a vector are left out.
     *
     * @throws IllegalArgumentException if the index holds vectors of another dimension
     */
    List<Hit> searchVector(float[] query, ReadScope scope, int limit);

    /** A document's passages and then its segments, each in order, without vectors. Empty if it is out of scope. */
    List<Chunk> read(DocumentKey document, ReadScope scope);

    Counts count(ReadScope scope);

    /** Some of the documents in scope, in no order: all of them, unless there are more than the limit of at most 1,000. */
    List<DocumentInfo> list(ReadScope scope, int limit);

    /** Visits every chunk and head of a partition, whoever may read it, for an audit. */
    void forEach(int partition, Consumer<IndexedChunk> visitor);

    /** The dimensions of its vectors. Empty until it has had one. */
    Optional<Integer> vectorSize();

    /** Returns normally if the index can be reached. Cheap. */
    void ping();

    /** Tells the index that it is the one being searched, for stores that offer outsiders a stable name. */
    default void markServing() {}

    /** Deletes everything that the index has stored, and closes it. */
    void drop();

    /** Does not commit. */
    @Override
    void close();

    /**
     * Copies heads into their chunks' rows. Until it has, every read pays a little for each such head. The sink calls it
     * between batches, so that it races with no change.
     */
    interface Rewriter {
        /** Does a few hundredths of a second's work, and tells how many documents are left. */
        int step(Set<Integer> partitions);
    }

    /** An upsert of a chunk or a head or, with neither, a deletion. */
    record Change(
            ChunkKey key,
            int partition,
            @Nullable Chunk chunk,
            @Nullable DocumentHead head) {
        public Change(ChunkKey key, int partition, @Nullable Chunk chunk) {
            this(key, partition, chunk, null);
        }
    }

    /** A passage that was found. Its chunk carries no vector. */
    record Hit(ChunkKey key, Chunk chunk, float score) {}

    /** A document is counted by its first segment, which even an empty one has. */
    record Counts(long documents, long passages) {}

    /** What an audit compares: the {@link Chunks#fingerprint} of a head, or of a chunk with its heads' attributes. */
    record IndexedChunk(ChunkKey key, String fingerprint, boolean hasVector) {}
}
