package dev.freshet.chunker.split;

import dev.freshet.models.EmbeddingInput;
import dev.freshet.schemas.avro.Document;
import java.util.List;

/**
 * Splits a document into passages. Thread-safe.
 *
 * <p>The same document always gives the same passages, in reading order. No text is dropped, and each passage's
 * {@link EmbeddingInput} fits the configured number of tokens, with two exceptions that still fit the model. A code
 * block or table stays whole up to 500 tokens, if the model is known to take them. And under a small setting, a title
 * and section path that leave no room do not keep the text from having an eighth of it.
 */
public interface Chunker {
    List<Passage> split(Document document);

    /** False when even a small document takes too long to be split on a stream thread. */
    default boolean isQuick() {
        return true;
    }
}
