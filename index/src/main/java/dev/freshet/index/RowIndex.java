package dev.freshet.index;

import static java.util.Objects.requireNonNull;

import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Heads;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An index that stores each chunk as a row, with its document's readers and attributes to filter by. This class makes
 * heads hold for such rows, in the same way for every store.
 *
 * <p>A head is stored as a row too, marked as pending. A read first fetches the pending heads, and corrects its filter
 * for their documents, so a head takes effect with that one write. A {@link HeadRewriter} then copies it into the
 * rows, and takes the mark off. What a read has found is checked against the heads once more before it is returned.
 */
public abstract class RowIndex implements SearchIndex {
    /**
     * Some of a document's chunks, with their vectors.
     *
     * @param last the key to go on after, or null if there are no more
     */
    public record RowPage(List<Change> rows, @Nullable String last) {}

    /** As {@link #apply}, with the chunks as they are to be stored. Heads are stored as pending, and after the chunks. */
    protected abstract Map<ChunkKey, String> writeRows(List<Change> changes);

    /** Replaces rows, and then stores heads as no longer pending. All of it may be lost until the next commit. */
    protected abstract void rewriteRows(List<Change> chunks, List<StoredHead> settled);

    protected abstract List<StoredHead> pendingHeads();

    protected abstract List<StoredHead> headsOf(Set<String> documents);

    /** In the order of their keys. */
    protected abstract RowPage rowsOf(String document, int partition, String after, int limit);

    protected abstract List<Hit> keywordRows(String query, RowFilter filter, int limit);

    protected abstract List<Hit> vectorRows(float[] query, RowFilter filter, int limit);

    protected abstract List<Chunk> documentRows(String document, RowFilter filter);

    protected abstract List<Hit> firstTextSegments(RowFilter filter, int limit);

    protected abstract Counts countRows(RowFilter filter);

    /** Visits every chunk and head of a partition. */
    protected abstract void forEachRow(int partition, RowVisitor visitor);

    public interface RowVisitor {
        void visit(Change row, boolean hasVector);
    }

    /** A chunk may arrive after a head that is newer, as it does when its vector was long in coming. */
    @Override
    public Map<ChunkKey, String> apply(List<Change> changes) {
        Map<ChunkKey, Change> last = new LinkedHashMap<>();
        changes.forEach(change -> last.put(change.key(), change));
        List<StoredHead> stored = new ArrayList<>(storedHeadsOf(
                last.values().stream().filter(change -> change.chunk() != null).map(Change::key)));
        stored.removeIf(head -> last.containsKey(head.key()));
        for (Change change : last.values()) {
            if (change.head() != null) {
                stored.add(new StoredHead(change.key(), change.partition(), change.head(), true));
            }
        }
        Map<String, Heads> heads = StoredHead.byDocument(stored);
        return writeRows(last.values().stream()
                .map(change ->
                        withAttributes(change, heads.getOrDefault(change.key().document(), Heads.NONE)))
                .toList());
    }

    static Change withAttributes(Change change, Heads heads) {
        Chunk chunk = change.chunk();
        return chunk == null ? change : new Change(change.key(), change.partition(), heads.withAttributes(chunk));
    }

    @Override
    public final Rewriter rewriter() {
        return new HeadRewriter(this);
    }

    @Override
    public final List<Hit> searchKeyword(String query, ReadScope scope, int limit) {
        return confirm(keywordRows(query, filterFor(scope), limit), scope);
    }

    @Override
    public final List<Hit> searchVector(float[] query, ReadScope scope, int limit) {
        return confirm(vectorRows(query, filterFor(scope), limit), scope);
    }

    @Override
    public final List<DocumentInfo> list(ReadScope scope, int limit) {
        return confirm(firstTextSegments(filterFor(scope), limit), scope).stream()
                .map(hit -> hit.chunk().getInfo())
                .toList();
    }

    @Override
    public final Counts count(ReadScope scope) {
        return countRows(filterFor(scope));
    }

    @Override
    public final List<Chunk> read(DocumentKey document, ReadScope scope) {
        Set<String> hash = Set.of(document.hash());
        List<Chunk> rows = documentRows(document.hash(), RowFilter.of(scope, StoredHead.byDocument(headsOf(hash))));
        Heads heads = StoredHead.byDocument(rows.isEmpty() ? List.of() : headsOf(hash))
                .getOrDefault(document.hash(), Heads.NONE);
        return rows.stream()
                .flatMap(row -> current(row, heads, scope).stream())
                .sorted(Comparator.comparing(Chunk::getKind)
                        .thenComparingInt(chunk -> chunk.getLocation().getOrdinal()))
                .toList();
    }

    @Override
    public final void forEach(int partition, Consumer<IndexedChunk> visitor) {
        Map<String, Heads> pending = StoredHead.byDocument(pendingDocuments());
        forEachRow(partition, (row, hasVector) -> {
            Chunk chunk = withAttributes(row, pending.getOrDefault(row.key().document(), Heads.NONE))
                    .chunk();
            String fingerprint =
                    chunk != null ? Chunks.fingerprint(chunk) : Chunks.fingerprint(requireNonNull(row.head()));
            visitor.accept(new IndexedChunk(row.key(), fingerprint, hasVector));
        });
    }

    /** All the heads of each document that has a pending one. */
    final List<StoredHead> pendingDocuments() {
        return storedHeadsOf(pendingHeads().stream().map(StoredHead::key));
    }

    private List<StoredHead> storedHeadsOf(Stream<ChunkKey> keys) {
        Set<String> documents = keys.map(ChunkKey::document).collect(Collectors.toSet());
        return documents.isEmpty() ? List.of() : headsOf(documents);
    }

    private RowFilter filterFor(ReadScope scope) {
        return RowFilter.of(scope, StoredHead.byDocument(pendingDocuments()));
    }

    private List<Hit> confirm(List<Hit> hits, ReadScope scope) {
        Map<String, Heads> heads =
                StoredHead.byDocument(storedHeadsOf(hits.stream().map(Hit::key)));
        return hits.stream()
                .flatMap(
                        hit -> current(hit.chunk(), heads.getOrDefault(hit.key().document(), Heads.NONE), scope)
                                .map(chunk -> new Hit(hit.key(), chunk, hit.score()))
                                .stream())
                .toList();
    }

    private static Optional<Chunk> current(Chunk row, Heads heads, ReadScope scope) {
        return Optional.of(heads.resolve(row))
                .filter(chunk ->
                        heads.shows(chunk, list -> scope.admits(chunk.getInfo().getWorkspace(), list)));
    }
}
