package dev.freshet.models;

import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.output.Response;
import java.util.List;

/**
 * One embedding model, ready for use. Thread-safe.
 *
 * <p>Vectors have unit length. No method retries or cuts a passage short: a failure is an {@link EmbeddingException},
 * and the caller decides what to do from its kind.
 */
public interface Embedder extends EmbeddingModel, AutoCloseable {
    /** Vectors can be compared only when they come from embedders with the same id. */
    String id();

    /** The most passages that one call should be given. */
    int batchSize();

    /** How many calls should run at once. */
    int concurrency();

    /** One vector for each passage, in order. Blocks. */
    List<float[]> embedPassages(List<String> passages);

    /** Blocks for a short time only, since a person is waiting. A query too long for the model is cut. */
    float[] embedQuery(String query);

    @Override
    default Response<List<Embedding>> embedAll(List<TextSegment> segments) {
        List<float[]> vectors =
                embedPassages(segments.stream().map(TextSegment::text).toList());
        return Response.from(vectors.stream().map(Embedding::from).toList());
    }

    @Override
    void close();
}
