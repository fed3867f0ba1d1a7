package dev.freshet.query.search;

import dev.freshet.index.Scope;

/** A search, already narrowed to what its asker may read. */
public record Query(String text, Mode mode, int limit, Scope scope) {
    public static final int DEFAULT_LIMIT = 8;
    public static final int MAX_LIMIT = 200;
    public static final int MAX_CHARS = 10_000;

    public enum Mode {
        HYBRID,
        KEYWORD,
        VECTOR
    }
}
