package dev.freshet.models;

/** A local embedding model's own tokenizer. Thread-safe. */
interface Tokenizer extends TokenCounter {
    /** The text's first tokens, between the model's two markers. */
    long[] encode(String text, int maxTokens);
}
