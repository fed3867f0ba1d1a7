package dev.freshet.milvus;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.toSet;

import dev.freshet.index.SearchIndex.Counts;
import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.index.SearchIndex.IndexedChunk;
import dev.freshet.index.analysis.Terms;
import dev.freshet.milvus.CollectionRows.Match;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The reading side. A search only proposes ids. Each is then looked up in the chunks collection and checked against
 * the scope again, so a stale row in a search index or in the vectors collection is never shown.
 */
record Reads(Storage storage) {
    /** They stand in for stale matches, settle ties at the limit, and widen a graph search. */
    private static final int SPARE_MATCHES = 150;

    private static final int MAX_VECTORS_TO_COMPARE = 5000;

    List<Hit> searchKeyword(String query, ScopeFilter scope, int limit) {
        String terms = TermText.of(Terms.ofQuery(query)).text();
        if (terms.isEmpty() || limit <= 0 || isEmpty(scope)) {
            return List.of();
        }
        return confirm(storage.chunks().searchTerms(terms, scope.expression(), matchesFor(limit)), scope, limit);
    }

    List<Hit> searchVector(float[] query, ScopeFilter scope, int limit) {
        Optional<float[]> unit = storage.space().map(space -> space.query(query));
        if (unit.isEmpty() || limit <= 0 || isEmpty(scope)) {
            return List.of();
        }
        return confirm(nearest(unit.get(), scope.expression(), matchesFor(limit)), scope, limit);
    }

    /** A graph search can stop short of a narrow scope's rows, as Milvus Lite's does. Those few are compared here. */
    private List<Match> nearest(float[] query, String filter, int wanted) {
        List<Match> found = storage.vectors().searchVector(query, filter, wanted);
        if (found.size() >= wanted) {
            return found;
        }
        long inScope = storage.vectors().count(filter);
        if (inScope <= found.size() || inScope > MAX_VECTORS_TO_COMPARE) {
            return found;
        }
        List<Match> all = new ArrayList<>();
        storage.vectors()
                .scan(
                        filter,
                        List.of(Layout.ID, Layout.VECTOR),
                        page -> page.forEach(
                                row -> all.add(new Match(Rows.id(row), Vectors.dot(query, Rows.toVector(row))))));
        return all;
    }

    static int matchesFor(int limit) {
        return Math.min(limit, MilvusLimits.TOP_K - SPARE_MATCHES) + SPARE_MATCHES;
    }

    List<Chunk> read(DocumentKey document, ScopeFilter scope) {
        if (isEmpty(scope)) {
            return List.of();
        }
        List<Chunk> chunks = new ArrayList<>();
        storage.chunks()
                .scan(
                        Expressions.and(Expressions.equal(Layout.DOCUMENT, document.hash()), scope.expression()),
                        Rows.CHUNK_FIELDS,
                        page -> page.stream()
                                .map(Rows::toChunk)
                                .filter(scope::admits)
                                .forEach(chunks::add));
        chunks.sort(comparing(Chunk::getKind)
                .thenComparingInt(chunk -> chunk.getLocation().getOrdinal()));
        return chunks;
    }

    List<DocumentInfo> list(ScopeFilter scope, int limit) {
        if (limit <= 0 || isEmpty(scope)) {
            return List.of();
        }
        String filter = Expressions.and(Expressions.equal(Layout.ROLE, Rows.FIRST_TEXT_SEGMENT), scope.expression());
        return storage.chunks().some(filter, Rows.CHUNK_FIELDS, limit).stream()
                .map(Rows::toChunk)
                .filter(scope::admits)
                .map(Chunk::getInfo)
                .toList();
    }

    Counts count(ScopeFilter scope) {
        return isEmpty(scope)
                ? new Counts(0, 0)
                : new Counts(count(Rows.FIRST_TEXT_SEGMENT, scope), count(Rows.PASSAGE, scope));
    }

    void forEach(int partition, Consumer<IndexedChunk> visitor) {
        if (!storage.hasChunks()) {
            return;
        }
        storage.chunks()
                .scan(Expressions.chunksOfPartition(partition), List.of(Layout.ID, Layout.FINGERPRINT), page -> {
                    Set<String> embedded =
                            withVector(page.stream().map(Rows::id).toList());
                    for (Map<String, Object> row : page) {
                        String id = Rows.id(row);
                        visitor.accept(new IndexedChunk(
                                ChunkKey.parse(id), Rows.string(row, Layout.FINGERPRINT), embedded.contains(id)));
                    }
                });
    }

    private Set<String> withVector(List<String> ids) {
        return storage.space().isEmpty()
                ? Set.of()
                : storage.vectors().get(ids, List.of(Layout.ID)).stream()
                        .map(Rows::id)
                        .collect(toSet());
    }

    private long count(String role, ScopeFilter scope) {
        return storage.chunks().count(Expressions.and(Expressions.equal(Layout.ROLE, role), scope.expression()));
    }

    private boolean isEmpty(ScopeFilter scope) {
        return scope.admitsNothing() || !storage.hasChunks();
    }

    private List<Hit> confirm(List<Match> matches, ScopeFilter scope, int limit) {
        List<Match> ranked = matches.stream()
                .sorted(comparing(Match::score).reversed().thenComparing(Match::id))
                .toList();
        List<Hit> hits = new ArrayList<>();
        int next = 0;
        while (next < ranked.size() && hits.size() < limit) {
            List<Match> wanted = ranked.subList(next, next + Math.min(ranked.size() - next, limit - hits.size()));
            Map<String, Chunk> current = new HashMap<>();
            storage.chunks()
                    .get(wanted.stream().map(Match::id).toList(), Rows.CHUNK_FIELDS)
                    .forEach(row -> current.put(Rows.id(row), Rows.toChunk(row)));
            for (Match match : wanted) {
                Chunk chunk = current.get(match.id());
                if (chunk != null && scope.admits(chunk)) {
                    hits.add(new Hit(ChunkKey.parse(match.id()), chunk, match.score()));
                }
            }
            next += wanted.size();
        }
        return hits;
    }
}
