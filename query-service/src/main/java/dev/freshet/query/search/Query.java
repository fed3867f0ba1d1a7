package dev.freshet.query.search;

import dev.freshet.index.ReadScope;
import org.jspecify.annotations.Nullable;

/**
 * A search, already narrowed to what its asker may read.
 *
 * @param infer whether to read further filters out of the text
 * @param generation null for the serving one
 * @param rerank null to leave it to the configuration
 * @param correct whether to correct typos. Null does so in a hybrid search, since the others are asked for to be exact.
 */
public record Query(
        String text,
        Mode mode,
        int limit,
        ReadScope scope,
        boolean infer,
        @Nullable Integer generation,
        @Nullable Boolean rerank,
        @Nullable Boolean correct) {
    public static final int DEFAULT_LIMIT = 8;
    public static final int MAX_LIMIT = 200;
    public static final int MAX_CHARS = 10_000;

    public enum Mode {
        HYBRID,
        KEYWORD,
        VECTOR
    }

    public Query(String text, Mode mode, int limit, ReadScope scope, boolean infer, @Nullable Integer generation) {
        this(text, mode, limit, scope, infer, generation, null, null);
    }

    public static Query of(String text, int limit, ReadScope scope) {
        return new Query(text, Mode.HYBRID, limit, scope, true, null);
    }

    Query withText(String other) {
        return new Query(other, mode, limit, scope, infer, generation, rerank, correct);
    }

    Query withoutRerank() {
        return new Query(text, mode, limit, scope, infer, generation, false, correct);
    }

    Query within(ReadScope narrower) {
        return new Query(text, mode, limit, narrower, infer, generation, rerank, correct);
    }
}
