package dev.freshet.index.lucene;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexWriter;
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
 * applied again, so the fall back shows no deleted text and no withdrawn readers. One write always fails in between,
 * which tells the sink to go back to the bookmarks.
 */
public final class LuceneIndex implements SearchIndex {
    private final Path path;
    private final TieredVectorsFormat vectors;

    // Writes hold this object's lock. Reads take it only to reopen.
    private final Set<ChunkKey> uncommitted = new HashSet<>();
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

    @Override
    public synchronized Map<ChunkKey, String> apply(List<Change> changes) {
        Map<ChunkKey, Change> last = new LinkedHashMap<>();
        changes.forEach(change -> last.put(change.key(), change));
        uncommitted.addAll(last.keySet());
        return write(current -> current.apply(last.values()));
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
    public List<Hit> searchKeyword(String query, ReadScope scope, int limit) {
        return read(snapshot -> snapshot.searchKeyword(query, scope, limit));
    }

    @Override
    public List<Hit> searchVector(float[] query, ReadScope scope, int limit) {
        VectorSpace space = session().space();
        return space == null ? List.of() : read(snapshot -> snapshot.searchVector(space.query(query), scope, limit));
    }

    @Override
    public List<Chunk> read(DocumentKey document, ReadScope scope) {
        return read(snapshot -> snapshot.read(document, scope));
    }

    @Override
    public List<DocumentInfo> list(ReadScope scope, int limit) {
        return read(snapshot -> snapshot.list(scope, limit));
    }

    @Override
    public Counts count(ReadScope scope) {
        return read(snapshot -> snapshot.count(scope));
    }

    @Override
    public void forEach(int partition, Consumer<IndexedChunk> visitor) {
        read(snapshot -> {
            snapshot.forEach(partition, visitor);
            return true;
        });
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
            current = WriterSession.open(path, uncommitted, vectors);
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
