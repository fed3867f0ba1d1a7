package dev.freshet.models;

import static java.util.Objects.requireNonNullElse;

import ai.onnxruntime.OrtException;
import dev.freshet.models.EmbeddingException.Kind;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A model in this process. It takes one text at a time, since batching changes a quantised model's vectors. */
final class LocalEmbedder implements Embedder {
    private record Loaded(ModelCard card, OnnxEncoder encoder) {}

    private final EmbeddingSpec spec;
    private final EmbedderOptions options;
    private final boolean builtin;
    private CompletableFuture<Loaded> model;

    LocalEmbedder(EmbeddingSpec spec, EmbedderOptions options) {
        this.builtin = spec.getProvider().equals(Embedders.BUILTIN);
        if (builtin && !spec.getModel().equals(Embedders.BUILTIN_MODEL)) {
            throw new InvalidInputException("'embedding.model' is '%s'; the only built-in model is '%s'"
                    .formatted(spec.getModel(), Embedders.BUILTIN_MODEL));
        }
        Integer dimensions = spec.getDimensions();
        if (builtin && dimensions != null && dimensions != ModelCard.BUILTIN_DIMENSIONS) {
            throw new InvalidInputException("'embedding.dimensions' is %d; the built-in model has %d"
                    .formatted(dimensions, ModelCard.BUILTIN_DIMENSIONS));
        }
        this.spec = spec;
        this.options = options;
        this.model = load(spec);
    }

    private static CompletableFuture<Loaded> load(EmbeddingSpec spec) {
        return CompletableFuture.supplyAsync(
                () -> {
                    ModelCard card = ModelCard.of(spec);
                    return new Loaded(card, card.loader().get());
                },
                load -> new Thread(load, "model-loader").start());
    }

    @Override
    public String id() {
        return Embedders.id(spec);
    }

    @Override
    public int batchSize() {
        return requireNonNullElse(options.batchSize(), 1);
    }

    @Override
    public int concurrency() {
        return requireNonNullElse(options.concurrency(), Runtime.getRuntime().availableProcessors());
    }

    @Override
    public List<float[]> embedPassages(List<String> passages) {
        Loaded loaded = await();
        return passages.stream().map(passage -> embedPassage(passage, loaded)).toList();
    }

    private float[] embedPassage(String passage, Loaded loaded) {
        String input = loaded.card().passagePrefix() + passage;
        int tokens = loaded.card().tokenizer().count(input);
        if (tokens > loaded.card().maxTokens()) {
            throw new EmbeddingException(
                    Kind.REJECTED,
                    "The passage has %d tokens; the %s takes %d"
                            .formatted(tokens, label(), loaded.card().maxTokens()));
        }
        return vectorOf(input, loaded);
    }

    @Override
    public float[] embedQuery(String query) {
        Loaded loaded = await();
        return vectorOf(loaded.card().queryPrefix() + Limits.cut(query, Chunks.MAX_CHARS), loaded);
    }

    private float[] vectorOf(String input, Loaded loaded) {
        long[] ids = loaded.card().tokenizer().encode(input, loaded.card().maxTokens());
        try {
            return UnitVectors.normalise(
                    loaded.card().pooling().of(loaded.encoder().run(ids, new long[ids.length])));
        } catch (OrtException e) {
            throw new EmbeddingException(Kind.UNAVAILABLE, "The %s failed: %s".formatted(label(), e.getMessage()));
        }
    }

    private Loaded await() {
        try {
            return attempt().join();
        } catch (CompletionException e) {
            throw new EmbeddingException(
                    Kind.MISCONFIGURED,
                    e.getCause() instanceof InvalidInputException refusal
                            ? String.valueOf(refusal.getMessage())
                            : "The %s cannot run on %s (%s): %s. Set 'embedding.provider' to use another"
                                    .formatted(
                                            label(),
                                            System.getProperty("os.name"),
                                            System.getProperty("os.arch"),
                                            e.getCause()));
        }
    }

    /** A hub or a folder that was out of reach may be back. */
    private synchronized CompletableFuture<Loaded> attempt() {
        if (!builtin && model.isCompletedExceptionally()) {
            model = load(spec);
        }
        return model;
    }

    private String label() {
        return builtin ? "built-in model" : "model " + spec.getModel();
    }

    @Override
    public synchronized void close() {
        Loaded loaded = model.exceptionally(neverLoaded -> null).join();
        if (loaded != null) {
            loaded.encoder().close();
        }
    }
}
