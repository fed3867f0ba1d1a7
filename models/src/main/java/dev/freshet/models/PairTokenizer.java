package dev.freshet.models;

import java.nio.LongBuffer;

/** Makes two texts one input of a model, with its markers. The longer is cut until both fit. Thread-safe. */
public interface PairTokenizer {
    /** @param types for each token, which text it is from */
    record Pair(LongBuffer ids, LongBuffer types) {}

    Pair pair(String first, String second);

    /** BERT's uncased vocabulary, which needs no native library. */
    record English(int maxTokens) implements PairTokenizer {
        @Override
        public Pair pair(String first, String second) {
            return WordPiece.INSTANCE.pair(first, second, maxTokens);
        }
    }
}
