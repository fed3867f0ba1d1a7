package dev.freshet.query.search;

import dev.freshet.index.analysis.Terms;
import dev.freshet.models.rerank.RerankException;
import dev.freshet.models.rerank.RerankSpec;
import dev.freshet.models.rerank.Reranker;
import dev.freshet.models.rerank.Rerankers;
import dev.freshet.query.text.Languages;
import dev.freshet.query.text.Passages;
import dev.freshet.schemas.avro.Chunk;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has a model read a query together with each passage. Thread-safe. */
public final class Reranking implements AutoCloseable {
    public static final String UNAVAILABLE = "The rerank model is not available";

    private static final Logger log = LoggerFactory.getLogger(Reranking.class);

    /** After a failure nobody waits for the model again this soon. */
    private static final Duration REST = Duration.ofSeconds(5);

    /** The logits that the whole range of search scores is worth. By logit alone, code and tickets rank worse than before. */
    private static final double SEARCH_WEIGHT = 16;

    /** About that of a passage with nothing to do with the query. */
    private static final double LOWEST_LOGIT = -12;

    /** A passage, or some of it. */
    public record Excerpt(Chunk passage, String text) {
        public static Excerpt of(Hit whole) {
            return new Excerpt(whole.chunk(), whole.chunk().getText());
        }
    }

    private final @Nullable RerankSpec spec;
    private final @Nullable Reranker model;
    private final List<String> notices;
    private volatile long restsUntil = System.nanoTime();

    private Reranking(@Nullable RerankSpec spec, @Nullable Reranker model, List<String> notices) {
        this.spec = spec;
        this.model = model;
        this.notices = notices;
    }

    /** A configured model that cannot work stops start-up. The built-in one is done without. */
    public static Reranking open(Optional<RerankSpec> spec) {
        try {
            return new Reranking(spec.orElse(null), spec.map(Rerankers::open).orElse(null), List.of());
        } catch (RerankException missing) {
            return new Reranking(null, null, List.of(String.valueOf(missing.getMessage())));
        }
    }

    /** What an administrator should know. */
    public List<String> notices() {
        return notices;
    }

    /** How many passages are worth finding for it. */
    public int candidates() {
        return spec == null ? Query.DEFAULT_LIMIT : spec.candidates();
    }

    /** A service's scores are good for an order, but each vendor has its own idea of a high one. */
    public boolean hasKnownScale() {
        return !(spec instanceof RerankSpec.Cohere);
    }

    /** These two providers order every search that does not decline, and by their score alone. */
    boolean leads() {
        return spec instanceof RerankSpec.Cohere || spec instanceof RerankSpec.Onnx;
    }

    /**
     * A logit for each excerpt, but for those in a language that the model does not know. None if there is no model.
     *
     * @param failed is told if the model fails
     */
    public List<OptionalDouble> read(String query, List<Excerpt> excerpts, Runnable failed) {
        List<OptionalDouble> logits = new ArrayList<>(
                excerpts.stream().map(unused -> OptionalDouble.empty()).toList());
        if (model == null || (model.knowsOnlyEnglish() && Languages.isForeign(query))) {
            return logits;
        }
        List<String> inputs = excerpts.stream()
                .map(excerpt -> Passages.forModel(excerpt.passage(), excerpt.text()))
                .toList();
        List<Boolean> code = excerpts.stream()
                .map(excerpt -> Passages.isCode(excerpt.passage()))
                .toList();
        String spoken = Passages.spoken(query);
        // Code is read as words, and so must be the names in a question about it. A service is called only once.
        boolean twoWays = hasKnownScale() && !Terms.identifiers(query).isEmpty();
        for (boolean asCode : twoWays ? List.of(false, true) : List.of(false)) {
            List<Integer> batch = IntStream.range(0, inputs.size())
                    .filter(i -> !twoWays || code.get(i) == asCode)
                    .filter(i -> code.get(i) || !model.knowsOnlyEnglish() || !Languages.isForeign(inputs.get(i)))
                    .boxed()
                    .toList();
            Optional<double[]> scores = score(
                    model,
                    asCode ? spoken : query,
                    batch.stream().map(inputs::get).toList());
            if (scores.isEmpty()) {
                failed.run();
                break;
            }
            for (int i = 0; i < batch.size(); i++) {
                logits.set(batch.get(i), OptionalDouble.of(logitOf(scores.get()[i])));
            }
        }
        return logits;
    }

    private static double logitOf(double score) {
        return Math.max(LOWEST_LOGIT, Math.min(-LOWEST_LOGIT, Math.log(score / (1 - score))));
    }

    /**
     * Those that the model saw stay above those that it did not.
     *
     * @param kept the step whose effect the model may not undo
     */
    List<Hit> apply(String query, List<Hit> ranked, UnaryOperator<Hit> kept, Consumer<String> warnings) {
        Runnable failed = () -> warnings.accept(UNAVAILABLE + ", so these results are in fused order");
        if (model == null) {
            failed.run();
            return ranked;
        }
        List<OptionalDouble> logits =
                read(query, ranked.stream().limit(candidates()).map(Excerpt::of).toList(), failed);
        OptionalDouble best =
                logits.stream().flatMapToDouble(OptionalDouble::stream).max();
        if (best.isEmpty()) {
            return ranked;
        }
        double top = Math.max(1, ranked.get(0).score());
        return IntStream.range(0, ranked.size())
                .mapToObj(rank -> {
                    Hit found = ranked.get(rank);
                    if (rank >= logits.size()) {
                        return leads() ? found.times("below those reranked", 1 / top) : found;
                    }
                    // What the model cannot read loses to no other passage by that.
                    double logit = logits.get(rank).orElse(best.getAsDouble());
                    return leads()
                            ? kept.apply(found.plus("reranked", 1 + Evidence.logistic(logit) - found.score()))
                            : found.plus("reranked", (logit - LOWEST_LOGIT) / SEARCH_WEIGHT);
                })
                .sorted(Hit.BEST_FIRST)
                .toList();
    }

    private Optional<double[]> score(Reranker reranker, String query, List<String> passages) {
        if (passages.isEmpty()) {
            return Optional.of(new double[0]);
        }
        if (System.nanoTime() - restsUntil < 0) {
            return Optional.empty();
        }
        try {
            return Optional.of(reranker.score(query, passages));
        } catch (RerankException e) {
            log.warn("Reranking failed: {}", e.getMessage());
            restsUntil = System.nanoTime() + REST.toNanos();
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        if (model != null) {
            model.close();
        }
    }
}
