package dev.freshet.milvus;

import static java.util.Comparator.comparing;

import dev.freshet.index.SearchIndex.Counts;
import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.index.analysis.Terms;
import dev.freshet.milvus.CollectionRows.Match;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.Chunk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * The reading side. A search only proposes ids. Each is then looked up in the chunks collection and checked against
 * the scope again, so a stale row in a search index or in the vectors collection is never shown.
 */
record Reads(Storage storage) {
    /** They stand in for stale matches, settle ties at the limit, and widen a graph search. */
    private static final int SPARE_MATCHES = 150;

    private static final int OVERSAMPLING = 6;
    private static final int MAX_VECTORS_TO_COMPARE = 5000;

    List<Hit> searchKeyword(String query, ScopeFilter scope, int limit) {
        String terms = TermText.of(Terms.ofQuery(query)).text();
        if (terms.isEmpty() || limit <= 0 || isEmpty(scope)) {
            return List.of();
        }
        return search((filter, wanted) -> storage.chunks().searchTerms(terms, filter, wanted), scope, limit);
    }

    List<Hit> searchVector(float[] query, ScopeFilter scope, int limit) {
        Optional<float[]> unit = storage.space().map(space -> space.query(query));
        if (unit.isEmpty() || limit <= 0 || isEmpty(scope)) {
            return List.of();
        }
        return search((filter, wanted) -> nearest(unit.get(), filter, wanted), scope, limit);
    }

    /** Someone who is on very many lists can read much of what matches, so first try picking theirs from the best. */
    private List<Hit> search(BiFunction<String, Integer, List<Match>> searching, ScopeFilter scope, int limit) {
        if (scope.hasManyLists()) {
            int wanted = matchesFor(OVERSAMPLING * Math.min(limit, MilvusLimits.TOP_K));
            List<Match> best = searching.apply(scope.expressionWithoutLists(), wanted);
            List<Hit> hits = confirm(best.stream().filter(scope::grants).toList(), scope, limit);
            if (hits.size() == limit || best.size() < wanted) {
                return hits;
            }
        }
        return confirm(searching.apply(scope.expression(), matchesFor(limit)), scope, limit);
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
                        List.of(Layout.ID, Layout.WORKSPACE, Layout.ACCESS_LIST, Layout.VECTOR),
                        page -> page.forEach(
                                row -> all.add(Match.of(Rows.id(row), Vectors.dot(query, Rows.toVector(row)), row))));
        return all;
    }

    static int matchesFor(int limit) {
        return Math.min(limit, MilvusLimits.TOP_K - SPARE_MATCHES) + SPARE_MATCHES;
    }

    List<Chunk> read(String document, ScopeFilter scope) {
        if (isEmpty(scope)) {
            return List.of();
        }
        List<Chunk> chunks = new ArrayList<>();
        storage.chunks()
                .scan(
                        Expressions.and(
                                Expressions.equal(Layout.DOCUMENT, document),
                                scope.hasManyLists() ? scope.expressionWithoutLists() : scope.expression()),
                        Rows.CHUNK_FIELDS,
                        page -> admitted(page, scope).forEach(hit -> chunks.add(hit.chunk())));
        return chunks;
    }

    List<Hit> firstTextSegments(ScopeFilter scope, int limit) {
        if (limit <= 0 || isEmpty(scope)) {
            return List.of();
        }
        String filter = Expressions.and(Expressions.equal(Layout.ROLE, Rows.FIRST_TEXT_SEGMENT), scope.expression());
        return admitted(storage.chunks().some(filter, Rows.CHUNK_FIELDS, limit), scope);
    }

    private static List<Hit> admitted(List<Map<String, Object>> rows, ScopeFilter scope) {
        return rows.stream()
                .map(row -> new Hit(ChunkKey.parse(Rows.id(row)), Rows.toChunk(row), 0))
                .filter(hit -> scope.admits(hit.key().toString(), hit.chunk()))
                .toList();
    }

    Counts count(ScopeFilter scope) {
        return isEmpty(scope)
                ? new Counts(0, 0)
                : new Counts(count(Rows.FIRST_TEXT_SEGMENT, scope), count(Rows.PASSAGE, scope));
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
                if (chunk != null && scope.admits(match.id(), chunk)) {
                    hits.add(new Hit(ChunkKey.parse(match.id()), chunk, match.score()));
                }
            }
            next += wanted.size();
        }
        return hits;
    }
}
