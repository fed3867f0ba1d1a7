package dev.freshet.models;

import java.util.OptionalInt;

/** Measures text as an embedding model does. Thread-safe, and never truncates. */
public interface TokenCounter {
    /** The tokens in the text, without the markers that the model adds around it. */
    int count(String text);

    /** The highest count that the model is known to accept in a passage. Empty for a model that we do not know. */
    default OptionalInt modelLimit() {
        return OptionalInt.empty();
    }
}
