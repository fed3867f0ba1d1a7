package dev.freshet.milvus;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.SearchIndex.Change;
import dev.freshet.index.StoredHead;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Bookmark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The writing side. Only this makes collections, so a process that reads never brings a dropped generation back. */
final class Writes {
    private final Storage storage;

    /** Of the collection that the changes since the last failure went to. */
    private @Nullable String incarnation;

    private boolean published;

    Writes(Storage storage) {
        this.storage = storage;
    }

    /** Removals go first and vectors last, so at no point between two requests does a vector outlive its chunk. */
    synchronized Map<ChunkKey, String> apply(List<Change> changes) {
        if (changes.isEmpty()) {
            return Map.of();
        }
        prepare();
        Batch batch = new Batch(changes, wanted -> storage.space().orElseGet(() -> storage.createVectors(wanted)));
        if (!batch.vectorsToDelete.isEmpty() && storage.space().isPresent()) {
            storage.vectors().delete(batch.vectorsToDelete);
        }
        storage.chunks().delete(batch.chunksToDelete);
        // With the chunks, which have their attributes: a head that narrows readers then waits for no further request.
        batch.chunkRows.addAll(batch.headRows);
        storage.chunks().upsert(batch.chunkRows);
        storage.vectors().upsert(batch.vectorRows);
        storage.chunks().delete(batch.headsToDelete);
        if (!published && !batch.vectorRows.isEmpty()) {
            storage.publishIfServing();
            published = true;
        }
        return batch.causes;
    }

    /** Vectors go first here: a chunk that is in step is taken to mean that its vector's row is too. */
    synchronized void rewrite(List<Change> chunks, List<StoredHead> settled) {
        Batch batch = new Batch(chunks, wanted -> storage.space().orElse(wanted));
        storage.vectors().upsert(batch.vectorRows);
        if (!batch.chunksToDelete.isEmpty() && storage.space().isPresent()) {
            storage.vectors().delete(batch.chunksToDelete);
        }
        storage.chunks().delete(batch.chunksToDelete);
        settled.forEach(head ->
                batch.chunkRows.add(Rows.ofHead(new StoredHead(head.key(), head.partition(), head.head(), false))));
        storage.chunks().upsert(batch.chunkRows);
    }

    /** Milvus has logged each write before it answers, so only the bookmarks are left to store. */
    synchronized void commit(Map<Integer, Bookmark> bookmarks) {
        String written = prepare();
        if (!storage.incarnation().equals(Optional.of(written))) {
            throw new IndexUnavailableException(
                    "The index's collections were dropped while it was being written", null);
        }
        storage.chunks()
                .upsert(bookmarks.entrySet().stream()
                        .map(bookmark -> Rows.ofBookmark(bookmark.getKey(), bookmark.getValue()))
                        .toList());
    }

    /** Also notes which collection they are of, since what the sink writes next builds on them. */
    synchronized Map<Integer, Bookmark> bookmarks() {
        Optional<String> current = storage.incarnation();
        if (incarnation == null) {
            incarnation = current.orElse(null);
        }
        Map<Integer, Bookmark> bookmarks = new HashMap<>();
        if (current.isPresent() && storage.hasChunks()) {
            storage.chunks()
                    .scan(
                            Expressions.equal(Layout.ROLE, Rows.BOOKMARK),
                            List.of(Layout.ID, Layout.PARTITION, Layout.RECORD),
                            page -> page.forEach(row ->
                                    bookmarks.put((int) Rows.number(row, Layout.PARTITION), Rows.toBookmark(row))));
        }
        return bookmarks;
    }

    /** The bookmark goes last: if this is cut short, the sink finds the same reason to clear again. */
    synchronized void clear(int partition) {
        if (storage.space().isPresent()) {
            storage.vectors().deleteWhere(Expressions.ofPartition(partition));
        }
        if (storage.hasChunks()) {
            storage.chunks().deleteWhere(Expressions.chunksOfPartition(partition));
            storage.chunks().delete(List.of(Rows.bookmarkId(partition)));
        }
    }

    synchronized void markServing() {
        prepare();
        storage.markServing();
    }

    /** To be called when the sink is told of a failure, and so starts again from the bookmarks. */
    synchronized void startOver() {
        incarnation = null;
        published = false;
    }

    private String prepare() {
        if (incarnation == null) {
            storage.createChunks();
            incarnation = storage.incarnation()
                    .orElseThrow(() -> new IndexUnavailableException("The index's collections were dropped", null));
        }
        return incarnation;
    }
}
