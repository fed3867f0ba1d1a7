package dev.freshet.index.lucene;

import dev.freshet.index.SearchIndex.Change;
import dev.freshet.index.StoredHead;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.Vector;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene912.Lucene912Codec;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.TieredMergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.SearcherManager;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** One Lucene writer and its readers, from opening until closing or the first failure. Writes come one at a time. */
final class WriterSession implements Closeable {
    private final IndexFolder folder;
    private final IndexWriter writer;
    private final Sketches sketches;
    private final SearcherManager searchers;

    private volatile Map<Integer, Bookmark> bookmarks;
    private volatile @Nullable VectorSpace space;

    private WriterSession(IndexFolder folder, CommitData committed, IndexWriter writer, Sketches sketches)
            throws IOException {
        this.folder = folder;
        this.writer = writer;
        this.sketches = sketches;
        this.searchers = new SearcherManager(writer, sketches);
        this.bookmarks = committed.bookmarks();
        this.space = committed.space();
    }

    /** Opens the last commit, with these changes made to it. */
    static WriterSession open(Path path, Collection<Change> withheld, KnnVectorsFormat vectors) throws IOException {
        IndexFolder folder = IndexFolder.lock(path);
        IndexWriter writer = null;
        try {
            CommitData committed = folder.recover();
            Sketches sketches = new Sketches();
            writer = new IndexWriter(folder.directory(), config(vectors).setMergedSegmentWarmer(sketches::prepare));
            for (Change change : withheld) {
                replaceOrDelete(writer, change);
            }
            return new WriterSession(folder, committed, writer, sketches);
        } catch (IOException | RuntimeException e) {
            IOUtils.closeWhileHandlingException(writer, folder);
            throw e;
        }
    }

    private static IndexWriterConfig config(KnnVectorsFormat vectors) {
        // Writes stall once this many merges wait, and one that builds a graph can take minutes.
        ConcurrentMergeScheduler merges = new ConcurrentMergeScheduler();
        merges.setMaxMergesAndThreads(16, Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
        merges.disableAutoIOThrottle();
        return new IndexWriterConfig()
                .setCodec(new Lucene912Codec() {
                    @Override
                    public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
                        return vectors;
                    }
                })
                .setMergeScheduler(merges)
                .setMergePolicy(new TieredMergePolicy().setSegmentsPerTier(6).setForceMergeDeletesPctAllowed(0))
                .setMaxFullFlushMergeWaitMillis(0)
                .setCommitOnClose(false);
    }

    /** False after a failure that Lucene cannot go on from, which a merge in the background can cause too. */
    boolean isUsable() {
        return writer.isOpen() && writer.getTragicException() == null;
    }

    Map<Integer, Bookmark> bookmarks() {
        return bookmarks;
    }

    @Nullable
    VectorSpace space() {
        return space;
    }

    <T> T read(IOFunction<Snapshot, T> reading) throws IOException {
        IndexSearcher searcher = searchers.acquire();
        try {
            return reading.apply(new Snapshot(searcher, sketches));
        } finally {
            searchers.release(searcher);
        }
    }

    Map<ChunkKey, String> apply(Collection<Change> changes, List<StoredHead> settled) throws IOException {
        Map<ChunkKey, String> causes = new HashMap<>();
        for (Change change : changes) {
            Chunk chunk = change.chunk();
            if (chunk == null) {
                replaceOrDelete(writer, change);
            } else {
                upsert(change.key(), change.partition(), chunk).ifPresent(cause -> causes.put(change.key(), cause));
            }
        }
        for (StoredHead head : settled) {
            StoredHead stored = new StoredHead(head.key(), head.partition(), head.head(), false);
            writer.updateDocument(ChunkFields.key(head.key()), ChunkFields.toDocument(stored));
        }
        searchers.maybeRefreshBlocking();
        return causes;
    }

    /** For a change that has a head or nothing. */
    private static void replaceOrDelete(IndexWriter writer, Change change) throws IOException {
        DocumentHead head = change.head();
        if (head == null) {
            writer.deleteDocuments(ChunkFields.key(change.key()));
        } else {
            StoredHead stored = new StoredHead(change.key(), change.partition(), head, true);
            writer.updateDocument(ChunkFields.key(change.key()), ChunkFields.toDocument(stored));
        }
    }

    private Optional<String> upsert(ChunkKey key, int partition, Chunk chunk) throws IOException {
        Vector vector = chunk.getKind() == ChunkKind.PASSAGE ? chunk.getVector() : null;
        Optional<String> refusal = vector == null ? Optional.empty() : admit(vector);
        try {
            writer.updateDocument(
                    ChunkFields.key(key),
                    ChunkFields.toDocument(key, partition, chunk, refusal.isEmpty() ? vector : null));
            return refusal;
        } catch (IllegalArgumentException | ArithmeticException unfit) {
            // Lucene's message would quote the value.
            writer.deleteDocuments(ChunkFields.key(key));
            return Optional.of("The chunk's workspace, access list id or date is too large for the index");
        }
    }

    private Optional<String> admit(Vector vector) {
        return VectorSpace.flawOf(vector).or(() -> {
            VectorSpace settled = space == null ? VectorSpace.of(vector) : space;
            space = settled;
            return settled.mismatchOf(vector);
        });
    }

    void commit(Map<Integer, Bookmark> moved) throws IOException {
        Map<Integer, Bookmark> all = new HashMap<>(bookmarks);
        all.putAll(moved);
        commitExactly(all);
    }

    void clear(int partition) throws IOException {
        writer.deleteDocuments(ChunkFields.partition(partition));
        Map<Integer, Bookmark> others = new HashMap<>(bookmarks);
        others.remove(partition);
        commitExactly(others);
    }

    private void commitExactly(Map<Integer, Bookmark> all) throws IOException {
        CommitData data = new CommitData(all, space);
        folder.lock().ensureValid();
        writer.setLiveCommitData(data.toEntries().entrySet());
        writer.commit();
        bookmarks = data.bookmarks();
        // Readers hold on to files that merges have replaced.
        searchers.maybeRefreshBlocking();
    }

    /** Rewrites every segment that holds deleted chunks. Writes may go on; the old files go at the next commit. */
    void mergeAwayDeletions() throws IOException {
        // A running merge copies what was deleted since it began, and forcing passes over the segments that it holds.
        awaitRunningMerges();
        writer.forceMergeDeletes();
        awaitRunningMerges();
    }

    private void awaitRunningMerges() throws InterruptedIOException {
        synchronized (writer) {
            Set<SegmentCommitInfo> merging = Set.copyOf(writer.getMergingSegments());
            while (isUsable() && !Collections.disjoint(merging, writer.getMergingSegments())) {
                try {
                    writer.wait(1000);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    throw new InterruptedIOException("Interrupted while waiting for merges");
                }
            }
        }
    }

    /** Discards what was not committed. */
    @Override
    public void close() {
        // Lucene gives up waiting for its merge threads if this thread is interrupted.
        boolean interrupted = Thread.interrupted();
        IOUtils.closeWhileHandlingException(searchers, writer::rollback, folder);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
