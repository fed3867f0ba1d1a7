package dev.freshet.milvus;

import dev.freshet.index.RowIndex.RowPage;
import dev.freshet.index.RowIndex.RowVisitor;
import dev.freshet.index.SearchIndex.Change;
import dev.freshet.index.StoredHead;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads rows whoever may see them: heads, and what a rewrite or an audit needs. */
record RowReader(Storage storage) {
    List<StoredHead> pendingHeads() {
        if (!storage.hasChunks()) {
            return List.of();
        }
        // Every search asks, and there are seldom any, so one request should do.
        String pending = Expressions.equal(Layout.ACCESS_LIST, Rows.PENDING);
        List<Map<String, Object>> rows =
                new ArrayList<>(storage.chunks().some(pending, Rows.HEAD_FIELDS, MilvusLimits.KEYS_PER_REQUEST));
        if (rows.size() == MilvusLimits.KEYS_PER_REQUEST) {
            rows.clear();
            storage.chunks().scan(pending, Rows.HEAD_FIELDS, rows::addAll);
        }
        return rows.stream().map(Rows::toHead).toList();
    }

    List<StoredHead> headsOf(Set<String> documents) {
        List<String> ids = documents.stream()
                .flatMap(document -> Stream.of(ChunkKey.ofHead(document), ChunkKey.ofReadersHead(document)))
                .map(ChunkKey::toString)
                .toList();
        return storage.hasChunks()
                ? storage.chunks().get(ids, Rows.HEAD_FIELDS).stream()
                        .map(Rows::toHead)
                        .toList()
                : List.of();
    }

    RowPage rowsOf(String document, int partition, String after, int limit) {
        String filter =
                Expressions.and(Expressions.equal(Layout.DOCUMENT, document), Expressions.after(Layout.ID, after));
        List<Map<String, Object>> rows = new ArrayList<>(storage.chunks().first(filter, Rows.CHUNK_FIELDS, limit));
        Map<String, Vector> vectors = new HashMap<>();
        storage.space()
                .ifPresent(space -> storage.vectors()
                        .get(rows.stream().map(Rows::id).toList(), List.of(Layout.ID, Layout.VECTOR))
                        .forEach(row -> vectors.put(
                                Rows.id(row), new Vector(space.model(), Vectors.toBytes(Rows.toVector(row))))));
        return new RowPage(
                rows.stream()
                        .map(row -> new Change(
                                ChunkKey.parse(Rows.id(row)),
                                partition,
                                Chunks.withVector(Rows.toChunk(row), vectors.get(Rows.id(row)))))
                        .toList(),
                // Milvus may stop short of the limit to keep the order, so only an empty page is the last.
                rows.isEmpty() ? null : CollectionRows.lastId(rows));
    }

    void forEach(int partition, RowVisitor visitor) {
        if (!storage.hasChunks()) {
            return;
        }
        List<String> fields = List.of(Layout.ID, Layout.PARTITION, Layout.ACCESS_LIST, Layout.TEXT, Layout.RECORD);
        storage.chunks().scan(Expressions.chunksOfPartition(partition), fields, page -> {
            Set<String> embedded = withVector(page.stream().map(Rows::id).toList());
            for (Map<String, Object> row : page) {
                ChunkKey key = ChunkKey.parse(Rows.id(row));
                visitor.visit(
                        key.isHead()
                                ? new Change(
                                        key, partition, null, Rows.toHead(row).head())
                                : new Change(key, partition, Rows.toChunk(row)),
                        embedded.contains(Rows.id(row)));
            }
        });
    }

    private Set<String> withVector(List<String> ids) {
        return storage.space().isEmpty()
                ? Set.of()
                : storage.vectors().get(ids, List.of(Layout.ID)).stream()
                        .map(Rows::id)
                        .collect(Collectors.toSet());
    }
}
