package dev.freshet.models;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.models.EmbeddingException.Kind;
import dev.freshet.models.remote.Calls;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** What embedders behind an endpoint share: prefixes, batching, and the checks on what comes back. */
abstract class RemoteEmbedder implements Embedder {
    static final int BATCH_SIZE = 32;
    static final Duration QUERY_TIMEOUT = Duration.ofSeconds(2);

    private static final int CONCURRENCY = 4;
    /** About 500 tokens of Chinese, and fewer of English: within the limit of nearly any model. */
    private static final int QUERY_BYTES = 1500;
    /** The widest vector, with every number indented on a line of its own. */
    private static final long VECTOR_JSON_BYTES = Vectors.MAX_DIMENSIONS * 40L;

    enum Purpose {
        PASSAGE,
        QUERY
    }

    final EmbeddingSpec spec;
    final Calls calls;

    private final int batchSize;
    private final int concurrency;
    /** Zero until it is known. */
    private final AtomicInteger dimensions;

    RemoteEmbedder(EmbeddingSpec spec, EmbedderOptions options, int largestBatch) {
        if (spec.getModel().isBlank()) {
            throw new InvalidInputException(
                    "'embedding.model' is needed with the provider '%s'".formatted(spec.getProvider()));
        }
        this.spec = spec;
        this.batchSize = Math.min(largestBatch, requireNonNullElse(options.batchSize(), BATCH_SIZE));
        this.concurrency = requireNonNullElse(options.concurrency(), CONCURRENCY);
        this.dimensions = new AtomicInteger(requireNonNullElse(spec.getDimensions(), 0));
        this.calls = new Calls(maxResponseBytes());
    }

    /** The endpoint's numbers for each input, in order. */
    abstract List<List<Float>> call(Purpose purpose, List<String> inputs);

    final long maxResponseBytes() {
        return (1 << 20) + batchSize * VECTOR_JSON_BYTES;
    }

    @Override
    public final String id() {
        return Embedders.id(spec);
    }

    @Override
    public final int batchSize() {
        return batchSize;
    }

    @Override
    public final int concurrency() {
        return concurrency;
    }

    @Override
    public final List<float[]> embedPassages(List<String> passages) {
        List<String> inputs =
                passages.stream().map(text -> spec.getPassagePrefix() + text).toList();
        List<float[]> vectors = new ArrayList<>(inputs.size());
        for (List<String> batch : Batches.of(inputs, batchSize)) {
            vectors.addAll(vectors(Purpose.PASSAGE, batch));
        }
        return vectors;
    }

    @Override
    public final float[] embedQuery(String query) {
        return vectors(Purpose.QUERY, List.of(spec.getQueryPrefix() + Limits.cut(query, QUERY_BYTES)))
                .get(0);
    }

    private List<float[]> vectors(Purpose purpose, List<String> inputs) {
        List<List<Float>> results = call(purpose, inputs);
        if (results.size() != inputs.size()) {
            throw misconfigured("returned %d vectors for %d texts".formatted(results.size(), inputs.size()));
        }
        return results.stream().map(this::vector).toList();
    }

    private float[] vector(List<Float> values) {
        int size = values.size();
        if (size == 0 || size > Vectors.MAX_DIMENSIONS) {
            throw misconfigured(
                    "returned %d dimensions; Freshet takes 1 to %d".formatted(size, Vectors.MAX_DIMENSIONS));
        }
        int expected = dimensions.updateAndGet(known -> known == 0 ? size : known);
        if (size != expected) {
            throw EmbeddingException.ofSize(
                    size,
                    "The embedding endpoint for '%s' returned %d dimensions instead of %d"
                            .formatted(spec.getModel(), size, expected));
        }
        float[] vector = new float[size];
        for (int i = 0; i < size; i++) {
            vector[i] = requireNonNullElse(values.get(i), Float.NaN);
        }
        return UnitVectors.normalise(vector);
    }

    final EmbeddingException misconfigured(String problem) {
        return new EmbeddingException(
                Kind.MISCONFIGURED, "The embedding endpoint for '%s' %s".formatted(spec.getModel(), problem));
    }

    @Override
    public void close() {
        calls.close();
    }
}
