package dev.freshet.query.search;

import dev.freshet.models.EmbeddingInput;
import dev.freshet.models.rerank.RerankException;
import dev.freshet.models.rerank.Reranker;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has a model that reads query and passage together put the best passages in order. Thread-safe. */
public final class Reranking {
    public static final Reranking NONE = new Reranking(null, 0);

    private static final Logger log = LoggerFactory.getLogger(Reranking.class);

    /** After a failure nobody waits for the model again this soon. */
    private static final Duration REST = Duration.ofSeconds(5);

    private final @Nullable Reranker model;
    private final int candidates;
    private volatile long restsUntil = System.nanoTime();

    public Reranking(@Nullable Reranker model, int candidates) {
        this.model = model;
        this.candidates = candidates;
    }

    /**
     * Those that the model saw score from 1 up, and so stay above those that it did not.
     *
     * @param kept the step whose effect the model may not undo
     */
    List<Hit> apply(String query, List<Hit> ranked, UnaryOperator<Hit> kept, Consumer<String> warnings) {
        if (model == null || ranked.isEmpty()) {
            return ranked;
        }
        List<Hit> head = ranked.subList(0, Math.min(candidates, ranked.size()));
        Optional<double[]> scores = score(model, query, head);
        if (scores.isEmpty()) {
            warnings.accept("The rerank model is not available, so these results are in fused order");
            return ranked;
        }
        double best = Math.max(1, ranked.get(0).score());
        return IntStream.range(0, ranked.size())
                .mapToObj(rank -> {
                    Hit found = ranked.get(rank);
                    return rank < head.size()
                            ? kept.apply(found.plus("reranked", 1 + scores.get()[rank] - found.score()))
                            : found.times("below those reranked", 1 / best);
                })
                .sorted(Hit.BEST_FIRST)
                .toList();
    }

    private Optional<double[]> score(Reranker reranker, String query, List<Hit> passages) {
        if (System.nanoTime() - restsUntil < 0) {
            return Optional.empty();
        }
        try {
            return Optional.of(reranker.score(
                    query,
                    passages.stream()
                            .map(Hit::chunk)
                            .map(chunk ->
                                    EmbeddingInput.of(chunk.getInfo().getTitle(), chunk.getSection(), chunk.getText()))
                            .toList()));
        } catch (RerankException e) {
            log.warn("Reranking failed: {}", e.getMessage());
            restsUntil = System.nanoTime() + REST.toNanos();
            return Optional.empty();
        }
    }
}
