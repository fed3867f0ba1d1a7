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

/** bge-small in this process. It takes one text at a time, since batching changes a quantised model's vectors. */
final class BuiltinEmbedder implements Embedder {
    /** The model has 512 positions, and its markers take two. */
    static final int MAX_TOKENS = 510;

    private static final int DIMENSIONS = 384;
    /** The instruction that the model was trained with. */
    private static final String QUERY_PREFIX = "Represent this sentence for searching relevant passages: ";

    private final EmbeddingSpec spec;
    private final EmbedderOptions options;
    private final CompletableFuture<OnnxEncoder> encoder;

    BuiltinEmbedder(EmbeddingSpec spec, EmbedderOptions options) {
        if (!spec.getModel().equals(Embedders.BUILTIN_MODEL)) {
            throw new InvalidInputException("'embedding.model' is '%s'; the only built-in model is '%s'"
                    .formatted(spec.getModel(), Embedders.BUILTIN_MODEL));
        }
        if (requireNonNullElse(spec.getDimensions(), DIMENSIONS) != DIMENSIONS) {
            throw new InvalidInputException("'embedding.dimensions' is %d; the built-in model has %d"
                    .formatted(spec.getDimensions(), DIMENSIONS));
        }
        this.spec = spec;
        this.options = options;
        this.encoder = CompletableFuture.supplyAsync(
                () -> OnnxEncoder.of(BuiltinFiles.model()), load -> new Thread(load, "model-loader").start());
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
        return passages.stream().map(this::embedPassage).toList();
    }

    private float[] embedPassage(String passage) {
        String input = spec.getPassagePrefix() + passage;
        int tokens = WordPiece.INSTANCE.count(input);
        if (tokens > MAX_TOKENS) {
            throw new EmbeddingException(
                    Kind.REJECTED,
                    "The passage has %d tokens; the built-in model takes %d".formatted(tokens, MAX_TOKENS));
        }
        return vectorOf(input);
    }

    @Override
    public float[] embedQuery(String query) {
        String prefix = spec.getQueryPrefix().isEmpty() ? QUERY_PREFIX : spec.getQueryPrefix();
        return vectorOf(prefix + Limits.cut(query, Chunks.MAX_CHARS));
    }

    private float[] vectorOf(String input) {
        long[] ids = WordPiece.INSTANCE.encode(input, MAX_TOKENS);
        try {
            // The state of the first token stands for the whole text.
            float[] first = new float[DIMENSIONS];
            encoder.join().run(ids, new long[ids.length]).values().get(first);
            return UnitVectors.normalise(first);
        } catch (OrtException e) {
            throw new EmbeddingException(Kind.UNAVAILABLE, "The built-in model failed: " + e.getMessage());
        } catch (CompletionException e) {
            throw new EmbeddingException(
                    Kind.MISCONFIGURED,
                    "The built-in model cannot run on %s (%s): %s. Set 'embedding.provider' to use another"
                            .formatted(System.getProperty("os.name"), System.getProperty("os.arch"), e.getCause()));
        }
    }

    @Override
    public void close() {
        OnnxEncoder loaded = encoder.exceptionally(neverLoaded -> null).join();
        if (loaded != null) {
            loaded.close();
        }
    }
}
