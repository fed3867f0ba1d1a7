package dev.freshet.milvus;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.RowFilter;
import dev.freshet.index.RowIndex;
import dev.freshet.index.StoredHead;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Chunk;
import io.milvus.v2.exception.MilvusClientException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * One generation on Milvus. Any number of processes may have it open.
 *
 * <p>{@link #apply}, {@link #commit} and {@link #markServing} create the generation if it is missing. To everything
 * else a missing generation is an empty one.
 */
public final class MilvusIndex extends RowIndex {
    private final Connection connection;
    private final Storage storage;
    private final Reads reads;
    private final RowReader rows;
    private final Writes writes;

    private MilvusIndex(Connection connection, CollectionNames names) {
        this.connection = connection;
        this.storage = new Storage(connection, names);
        this.reads = new Reads(storage);
        this.rows = new RowReader(storage);
        this.writes = new Writes(storage);
    }

    /** Makes no call to Milvus, which need not be up yet. */
    public static MilvusIndex open(MilvusSettings settings, int generation) {
        return new MilvusIndex(new Connection(settings), CollectionNames.of(settings.prefix(), generation));
    }

    @Override
    public Map<ChunkKey, String> apply(List<Change> changes) {
        return write(() -> super.apply(changes));
    }

    @Override
    protected Map<ChunkKey, String> writeRows(List<Change> changes) {
        return writes.apply(changes);
    }

    @Override
    protected void rewriteRows(List<Change> chunks, List<StoredHead> settled) {
        write(asCall(() -> writes.rewrite(chunks, settled)));
    }

    @Override
    public void commit(Map<Integer, Bookmark> bookmarks) {
        write(asCall(() -> writes.commit(bookmarks)));
    }

    @Override
    public Map<Integer, Bookmark> bookmarks() {
        return callTwice(writes::bookmarks);
    }

    @Override
    public void clear(int partition) {
        callTwice(asCall(() -> writes.clear(partition)));
    }

    @Override
    public void purge() {
        call(asCall(() -> storage.existing().forEach(collection -> new Compaction(connection, collection).run())));
    }

    @Override
    protected List<StoredHead> pendingHeads() {
        return callTwice(rows::pendingHeads);
    }

    @Override
    protected List<StoredHead> headsOf(Set<String> documents) {
        return callTwice(() -> rows.headsOf(documents));
    }

    @Override
    protected RowPage rowsOf(String document, int partition, String after, int limit) {
        return callTwice(() -> rows.rowsOf(document, partition, after, limit));
    }

    @Override
    protected List<Hit> keywordRows(String query, RowFilter filter, int limit) {
        return callTwice(() -> reads.searchKeyword(query, new ScopeFilter(filter), limit));
    }

    @Override
    protected List<Hit> vectorRows(float[] query, RowFilter filter, int limit) {
        return callTwice(() -> reads.searchVector(query, new ScopeFilter(filter), limit));
    }

    @Override
    protected List<Chunk> documentRows(String document, RowFilter filter) {
        return callTwice(() -> reads.read(document, new ScopeFilter(filter)));
    }

    @Override
    protected List<Hit> firstTextSegments(RowFilter filter, int limit) {
        return callTwice(() -> reads.firstTextSegments(new ScopeFilter(filter), limit));
    }

    @Override
    protected Counts countRows(RowFilter filter) {
        return callTwice(() -> reads.count(new ScopeFilter(filter)));
    }

    @Override
    protected void forEachRow(int partition, RowVisitor visitor) {
        // A second try would visit chunks twice, so look afresh before the first.
        storage.forget();
        call(asCall(() -> rows.forEach(partition, visitor)));
    }

    @Override
    public Optional<Integer> vectorSize() {
        return callTwice(storage::space).map(VectorSpace::dimension);
    }

    @Override
    public void ping() {
        call(asCall(storage::ping));
    }

    @Override
    public void markServing() {
        call(asCall(writes::markServing));
    }

    @Override
    public void drop() {
        call(asCall(storage::drop));
        close();
    }

    @Override
    public void close() {
        connection.close();
    }

    private <T> T write(Supplier<T> calls) {
        try {
            return call(calls);
        } catch (IndexUnavailableException e) {
            writes.startOver();
            throw e;
        }
    }

    /** A refusal may only mean that a collection was released or dropped since it was last used. */
    private <T> T callTwice(Supplier<T> calls) {
        return call(() -> {
            try {
                return calls.get();
            } catch (MilvusClientException e) {
                if (!Connection.isRefusal(e)) {
                    throw e;
                }
                storage.forget();
                return calls.get();
            }
        });
    }

    private <T> T call(Supplier<T> calls) {
        try {
            return connection.call(calls);
        } catch (IndexUnavailableException e) {
            storage.forget();
            throw e;
        }
    }

    private static Supplier<Boolean> asCall(Runnable calls) {
        return () -> {
            calls.run();
            return true;
        };
    }
}
