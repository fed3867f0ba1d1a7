package dev.freshet.query.search;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.concurrent.Threads;
import dev.freshet.index.SearchIndex;
import dev.freshet.models.Embedders;
import dev.freshet.models.EnglishWords;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.query.text.Languages;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;

/** Takes one query through the index and each step of ranking. Thread-safe. */
final class Ranker {
    /** Each side of a search offers at least this many. */
    private static final int CANDIDATES = 100;

    /** Without a word in common, the nearest passage matches if it stands out this far. For what is no word, further. */
    private static final double MATCHING_MARGIN = 0.2;

    private static final double MATCHING_MARGIN_OF_NONWORDS = 0.45;

    private static final String NO_VECTOR = "The embedding model is not available";

    /** Searches by keyword while the query is embedded. When all are busy, the request's own thread does both. */
    private static final Executor BESIDE = new ThreadPoolExecutor(
            0,
            Runtime.getRuntime().availableProcessors(),
            1,
            TimeUnit.MINUTES,
            new SynchronousQueue<>(),
            Threads.daemon("keyword-search"),
            new ThreadPoolExecutor.DiscardPolicy());

    private final SearchSettings settings;
    private final Reranking reranking;
    private final QueryVectors vectors = new QueryVectors();

    Ranker(SearchSettings settings, Reranking reranking) {
        this.settings = settings;
        this.reranking = reranking;
    }

    Retrieval rank(Query query, QueryRuntime.Searchable target) {
        return query.mode() == Query.Mode.VECTOR
                ? new Retrieval(
                        query.text(),
                        query.text(),
                        nearestOnly(query, target),
                        List.of(),
                        Background.NONE,
                        null,
                        true,
                        List.of())
                : fused(query, target);
    }

    boolean reranks(Query query) {
        return query.mode() != Query.Mode.VECTOR
                && requireNonNullElse(query.rerank(), query.mode() == Query.Mode.HYBRID && reranking.leads());
    }

    /** Nothing but the cosine, so that an index's recall can be measured through it. */
    private List<Hit> nearestOnly(Query query, QueryRuntime.Searchable target) {
        return vectors.attempt(target.embedder(), query.text())
                .flatMap(vector -> nearest(target, vector, query, query.limit()))
                .map(Fusion::ofCosines)
                .orElseThrow(() ->
                        new Refusal(Refusal.Reason.UNAVAILABLE, NO_VECTOR + "; keyword and hybrid search still work"));
    }

    private Retrieval fused(Query query, QueryRuntime.Searchable target) {
        List<String> warnings = new ArrayList<>();
        int candidates = Math.max(CANDIDATES, query.limit());
        boolean hybrid = query.mode() == Query.Mode.HYBRID;
        FutureTask<List<SearchIndex.Hit>> keyword =
                new FutureTask<>(() -> target.index().searchKeyword(query.text(), query.scope(), candidates));
        if (hybrid) {
            BESIDE.execute(keyword);
        }
        Optional<List<SearchIndex.Hit>> byMeaning = hybrid
                ? vectors.ifAvailable(target.embedder(), query.text())
                        .flatMap(vector -> nearest(target, vector, query, candidates))
                : Optional.empty();
        if (hybrid && byMeaning.isEmpty()) {
            warnings.add(NO_VECTOR + ", so these results are by keyword only");
        }
        // Does nothing if the other thread has begun it.
        keyword.run();
        List<SearchIndex.Hit> byWords = resultOf(keyword);
        ExactIdentifiers identifiers =
                new ExactIdentifiers(settings.uses(SearchSettings.Technique.IDENTIFIERS) ? query.text() : "");
        List<Hit> ranked = sorted(Fusion.of(byWords, byMeaning.orElse(List.of()), settings), identifiers::lift);
        if (reranks(query)) {
            ranked = reranking.apply(query.text(), ranked, identifiers::lift, warnings::add);
        }
        if (settings.uses(SearchSettings.Technique.RECENCY)) {
            Instant now = Instant.now();
            ranked = sorted(ranked, found -> RecencyWeight.weigh(found, now));
        }
        List<Hit> top = settings.uses(SearchSettings.Technique.DIVERSITY)
                ? Diversity.top(ranked, query.limit())
                : ranked.stream().limit(query.limit()).toList();
        List<SearchIndex.Hit> nearest =
                byMeaning.orElse(List.of()).stream().limit(CANDIDATES).toList();
        Background background = Background.of(
                nearest,
                nearest.size() == CANDIDATES,
                target.generation().getEmbedding().getProvider().equals(Embedders.BUILTIN));
        boolean matched = !byWords.isEmpty() || standsOut(query.text(), nearest, background);
        return new Retrieval(query.text(), query.text(), top, List.of(), background, null, matched, warnings);
    }

    private static boolean standsOut(String query, List<SearchIndex.Hit> nearest, Background background) {
        boolean words = Languages.isForeign(query)
                || Stream.of(query.split("\\P{L}+")).allMatch(word -> word.isEmpty() || EnglishWords.has(word));
        return !nearest.isEmpty()
                && background.marginOf(nearest.get(0).score())
                        >= (words ? MATCHING_MARGIN : MATCHING_MARGIN_OF_NONWORDS);
    }

    private static <T> T resultOf(Future<T> search) {
        try {
            return search.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private static List<Hit> sorted(List<Hit> passages, UnaryOperator<Hit> step) {
        return passages.stream().map(step).sorted(Hit.BEST_FIRST).toList();
    }

    private static Optional<List<SearchIndex.Hit>> nearest(
            QueryRuntime.Searchable target, float[] vector, Query query, int limit) {
        try {
            return Optional.of(target.index().searchVector(vector, query.scope(), limit));
        } catch (IllegalArgumentException endpointNowServesAnotherModel) {
            return Optional.empty();
        }
    }
}
