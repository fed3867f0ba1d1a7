package dev.freshet.query.search;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a search, best first.
 *
 * @param text what was searched for: the query, less the words that became filters
 * @param background the cosine of the last candidate by vector, if the model is one whose scale is known
 * @param warnings how it falls short of what was asked for
 */
public record Retrieval(
        String text,
        List<Hit> passages,
        List<Inferred> inferred,
        @Nullable Double background,
        List<String> warnings) {
    /** @param applied false if it was dropped, because it left nothing that bears on the query */
    public record Inferred(String phrase, String filter, List<String> values, boolean applied) {}

    Retrieval with(List<Inferred> filters) {
        return new Retrieval(text, passages, filters, background, warnings);
    }
}
