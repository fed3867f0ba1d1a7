package dev.freshet.models.rerank;

import java.util.List;

/** One rerank model, ready for use. Thread-safe. */
public interface Reranker extends AutoCloseable {

    /**
     * A score from 0 to 1 for each passage, in their order. Blocks. Text too long for the model is cut.
     *
     * @throws RerankException for any failure
     */
    double[] score(String query, List<String> passages);

    /** Such a model's scores for other languages mean little. */
    default boolean knowsOnlyEnglish() {
        return false;
    }

    @Override
    void close();
}
