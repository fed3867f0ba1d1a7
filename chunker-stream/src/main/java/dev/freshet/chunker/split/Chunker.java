package dev.freshet.chunker.split;

import dev.freshet.models.EmbeddingInput;
import dev.freshet.schemas.avro.Document;
import java.util.List;

/**
 * Splits a document into passages. Thread-safe.
 *
 * <p>The same document always gives the same passages, in reading order. No text is dropped, and each passage's
 * {@link EmbeddingInput} fits the configured number of tokens.
 */
public interface Chunker {
    List<Passage> split(Document document);

    /** False when even a small document takes too long to be split on a stream thread. */
    default boolean isQuick() {
        return true;
    }
}
