package dev.freshet.query.search;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a search, best first.
 *
 * @param whole the query, corrected
 * @param text what was searched for: that, less the words that became filters
 * @param corrected what to tell the asker was searched for, if there were typos
 * @param matched false if the passages have none of its words, and are only the nearest of many that are far
 * @param warnings how it falls short of what was asked for
 */
public record Retrieval(
        String whole,
        String text,
        List<Hit> passages,
        List<Inferred> inferred,
        Background background,
        @Nullable String corrected,
        boolean matched,
        List<String> warnings) {
    /** @param applied false if it was dropped, because it left nothing that bears on the query */
    public record Inferred(String phrase, String filter, List<String> values, boolean applied) {}

    Retrieval with(String query, List<Inferred> filters) {
        return new Retrieval(query, text, passages, filters, background, corrected, matched, warnings);
    }

    public Retrieval correctedTo(@Nullable String query) {
        return new Retrieval(whole, text, passages, inferred, background, query, matched, warnings);
    }
}
