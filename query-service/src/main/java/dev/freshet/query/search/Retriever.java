package dev.freshet.query.search;

import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.query.Refusal;
import dev.freshet.query.Surroundings.Searchable;
import dev.freshet.query.gate.Gate;
import java.util.List;
import java.util.Optional;

/** The one search behind every door. Thread-safe. */
public final class Retriever {
    /** Each side of a hybrid search offers at least this many. */
    private static final int CANDIDATES = 100;

    private static final String NO_VECTOR = "The embedding model is not available";

    private final Gate gate;
    private final QueryVectors vectors = new QueryVectors();

    public Retriever(Gate gate) {
        this.gate = gate;
    }

    public Retrieval search(Query query) {
        return gate.read(serving -> switch (query.mode()) {
            case KEYWORD -> keyword(serving, query, List.of());
            case VECTOR -> vector(serving, query);
            case HYBRID -> hybrid(serving, query);
        });
    }

    private static Retrieval keyword(Searchable serving, Query query, List<String> warnings) {
        List<Hit> hits = serving.index().searchKeyword(query.text(), query.scope(), query.limit());
        return new Retrieval(
                hits.stream()
                        .map(hit -> new Found(hit.key(), hit.chunk(), hit.score(), null))
                        .toList(),
                warnings);
    }

    private Retrieval vector(Searchable serving, Query query) {
        List<Hit> hits = vectors.attempt(serving.embedder(), query.text())
                .flatMap(vector -> nearest(serving, vector, query, query.limit()))
                .orElseThrow(() ->
                        new Refusal(Refusal.Reason.UNAVAILABLE, NO_VECTOR + "; keyword and hybrid search still work"));
        return new Retrieval(
                hits.stream()
                        .map(hit -> new Found(hit.key(), hit.chunk(), hit.score(), hit.score()))
                        .toList(),
                List.of());
    }

    private Retrieval hybrid(Searchable serving, Query query) {
        int candidates = Math.max(CANDIDATES, query.limit());
        return vectors.ifAvailable(serving.embedder(), query.text())
                .flatMap(vector -> nearest(serving, vector, query, candidates))
                .map(byMeaning -> {
                    List<Hit> byWords = serving.index().searchKeyword(query.text(), query.scope(), candidates);
                    return new Retrieval(Fusion.of(byWords, byMeaning, query.limit()), List.of());
                })
                .orElseGet(
                        () -> keyword(serving, query, List.of(NO_VECTOR + ", so these results are by keyword only")));
    }

    private static Optional<List<Hit>> nearest(Searchable serving, float[] vector, Query query, int limit) {
        try {
            return Optional.of(serving.index().searchVector(vector, query.scope(), limit));
        } catch (IllegalArgumentException endpointNowServesAnotherModel) {
            return Optional.empty();
        }
    }
}
