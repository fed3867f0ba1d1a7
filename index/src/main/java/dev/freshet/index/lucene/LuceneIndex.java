package dev.freshet.index.lucene;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.RowFilter;
import dev.freshet.index.RowIndex;
import dev.freshet.index.StoredHead;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Chunk;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.ThreadInterruptedException;
import org.jspecify.annotations.Nullable;

/**
 * An index in a local folder, for one process.
 *
 * <p>When writing fails, the next call reopens the last commit. Chunks that changed since then stay out until they are
 * applied again, and heads are put back at once, so the fall back shows no deleted text and no withdrawn readers. One write always fails in between,
 * which tells the sink to go back to the bookmarks.
 */
public final class LuceneIndex extends RowIndex {
    private final Path path;
    private final TieredVectorsFormat vectors;

    // Writes hold this object's lock. Reads take it only to reopen.
    private final Map<ChunkKey, Change> uncommitted = new HashMap<>();
    private volatile @Nullable WriterSession session;
    private boolean lossUnreported;
    private boolean closed;

    private LuceneIndex(Path path, TieredVectorsFormat vectors) {
        this.path = path;
        this.vectors = vectors;
    }

    /**
     * Opens or creates the index. A damaged one starts empty.
     *
     * @throws IndexUnavailableException if the folder is in use or cannot be written
     * @throws IllegalStateException if a newer version of Freshet wrote it
     */
    public static LuceneIndex open(Path directory) {
        return open(directory, new TieredVectorsFormat());
    }

    static LuceneIndex open(Path directory, TieredVectorsFormat vectors) {
        LuceneIndex index = new LuceneIndex(directory, vectors);
        index.ping();
        return index;
    }

    /** Looking up heads may be the first to fail, and that tells the sink as a failed write does. */
    @Override
    public synchronized Map<ChunkKey, String> apply(List<Change> changes) {
        try {
            return super.apply(changes);
        } finally {
            lossUnreported = false;
        }
    }

    @Override
    protected synchronized Map<ChunkKey, String> writeRows(List<Change> changes) {
        changes.forEach(change ->
                uncommitted.put(change.key(), new Change(change.key(), change.partition(), null, change.head())));
        return write(current -> current.apply(changes, List.of()));
    }

    /** Falling back undoes this, but also makes the heads pending again, so nothing need be withheld. */
    @Override
    protected void rewriteRows(List<Change> chunks, List<StoredHead> settled) {
        write(current -> current.apply(chunks, settled));
    }

    @Override
    public void commit(Map<Integer, Bookmark> bookmarks) {
        writeDurably(current -> current.commit(bookmarks));
    }

    @Override
    public Map<Integer, Bookmark> bookmarks() {
        return session().bookmarks();
    }

    @Override
    public void clear(int partition) {
        writeDurably(current -> current.clear(partition));
    }

    /** Also makes durable what was applied, without moving a bookmark. */
    @Override
    public void purge() {
        WriterSession current = session();
        try {
            current.mergeAwayDeletions();
            synchronized (this) {
                current.commit(Map.of());
            }
        } catch (InterruptedIOException | ThreadInterruptedException e) {
            Thread.currentThread().interrupt();
            throw unavailable("purged", e);
        } catch (IOException | IllegalStateException e) {
            discard(current);
            throw unavailable("purged", e);
        }
    }

    @Override
    protected List<StoredHead> pendingHeads() {
        return read(snapshot -> snapshot.heads(new TermQuery(ChunkFields.PENDING_HEAD)));
    }

    @Override
    protected List<StoredHead> headsOf(Set<String> documents) {
        return read(snapshot -> snapshot.heads(Queries.anyOf(ChunkFields.HEAD_OF, documents)));
    }

    @Override
    protected RowPage rowsOf(String document, int partition, String after, int limit) {
        return read(snapshot ->
                snapshot.rowsOf(document, partition, after, limit, session().space()));
    }

    @Override
    protected List<Hit> keywordRows(String query, RowFilter filter, int limit) {
        return read(snapshot -> snapshot.searchKeyword(query, filter, limit));
    }

    @Override
    protected List<Hit> vectorRows(float[] query, RowFilter filter, int limit) {
        VectorSpace space = session().space();
        return space == null ? List.of() : read(snapshot -> snapshot.searchVector(space.query(query), filter, limit));
    }

    @Override
    protected List<Chunk> documentRows(String document, RowFilter filter) {
        return read(snapshot -> snapshot.read(document, filter));
    }

    @Override
    protected List<Hit> firstTextSegments(RowFilter filter, int limit) {
        return read(snapshot -> snapshot.firstTextSegments(filter, limit));
    }

    @Override
    protected Counts countRows(RowFilter filter) {
        return read(snapshot -> snapshot.count(filter));
    }

    @Override
    protected void forEachRow(int partition, RowVisitor visitor) {
        read(snapshot -> {
            snapshot.forEach(partition, visitor);
            return true;
        });
    }

    @Override
    public Optional<Integer> vectorSize() {
        return Optional.ofNullable(session().space()).map(VectorSpace::dimension);
    }

    @Override
    public void ping() {
        session();
    }

    @Override
    public synchronized void drop() {
        close();
        try {
            try (IndexFolder folder = IndexFolder.lock(path)) {
                folder.deleteIndexFiles();
            }
            Files.delete(path.resolve(IndexWriter.WRITE_LOCK_NAME));
            Files.delete(path);
        } catch (DirectoryNotEmptyException notOurs) {
            // Someone else's files stay, and so does their folder.
        } catch (IOException e) {
            throw unavailable("deleted", e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        discard(session);
    }

    private <T> T read(IOFunction<Snapshot, T> reading) {
        WriterSession current = session();
        try {
            return current.read(reading);
        } catch (CorruptIndexException e) {
            discard(current);
            throw unavailable("read", e);
        } catch (IOException | AlreadyClosedException e) {
            throw unavailable("read", e);
        }
    }

    private synchronized void writeDurably(IOConsumer<WriterSession> writing) {
        write(current -> {
            writing.accept(current);
            return true;
        });
        uncommitted.clear();
    }

    private synchronized <T> T write(IOFunction<WriterSession, T> writing) {
        try {
            WriterSession current = session();
            if (lossUnreported) {
                throw new IndexUnavailableException("The index in " + path + " fell back to its last commit", null);
            }
            try {
                return writing.apply(current);
            } catch (IOException | IllegalStateException | ThreadInterruptedException e) {
                discard(current);
                throw unavailable("written", e);
            }
        } finally {
            lossUnreported = false;
        }
    }

    private WriterSession session() {
        WriterSession current = session;
        return current != null && current.isUsable() ? current : reopen();
    }

    private synchronized WriterSession reopen() {
        if (closed) {
            throw new IndexUnavailableException("The index in " + path + " is closed", null);
        }
        WriterSession current = session;
        if (current != null && current.isUsable()) {
            return current;
        }
        discard(current);
        try {
            current = WriterSession.open(path, uncommitted.values(), vectors);
        } catch (LockObtainFailedException e) {
            throw new IndexUnavailableException("The index in " + path + " is in use by another process", e);
        } catch (IOException e) {
            throw unavailable("opened", e);
        }
        session = current;
        return current;
    }

    private synchronized void discard(@Nullable WriterSession failed) {
        if (failed != null && failed.equals(session)) {
            session = null;
            lossUnreported = true;
            failed.close();
        }
    }

    private IndexUnavailableException unavailable(String verb, Exception cause) {
        return new IndexUnavailableException("The index in %s cannot be %s: %s".formatted(path, verb, cause), cause);
    }
}
