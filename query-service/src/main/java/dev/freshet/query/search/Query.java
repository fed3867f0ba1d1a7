package dev.freshet.query.search;

import dev.freshet.index.ReadScope;
import org.jspecify.annotations.Nullable;

/**
 * A search, already narrowed to what its asker may read.
 *
 * @param infer whether to read further filters out of the text
 * @param generation null for the serving one
 */
public record Query(
        String text,
        Mode mode,
        int limit,
        ReadScope scope,
        boolean infer,
        @Nullable Integer generation) {
    public static final int DEFAULT_LIMIT = 8;
    public static final int MAX_LIMIT = 200;
    public static final int MAX_CHARS = 10_000;

    public enum Mode {
        HYBRID,
        KEYWORD,
        VECTOR
    }

    public static Query of(String text, int limit, ReadScope scope) {
        return new Query(text, Mode.HYBRID, limit, scope, true, null);
    }

    public Query withText(String other) {
        return new Query(other, mode, limit, scope, infer, generation);
    }

    public Query literally() {
        return new Query(text, mode, limit, scope, false, generation);
    }

    Query within(ReadScope narrower) {
        return new Query(text, mode, limit, narrower, infer, generation);
    }
}
