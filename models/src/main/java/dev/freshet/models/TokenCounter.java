package dev.freshet.models;

/** Measures text as an embedding model does. Thread-safe, and never truncates. */
public interface TokenCounter {
    /** The tokens in the text, without the markers that the model adds around it. */
    int count(String text);
}
