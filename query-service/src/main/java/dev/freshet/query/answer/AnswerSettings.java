package dev.freshet.query.answer;

import dev.freshet.backbone.config.Section;
import dev.freshet.query.search.Evidence;

/**
 * How answers are made.
 *
 * @param contextTokens for all the passages that a chat model is given
 * @param expandQuery whether the chat model rewords a question before the search
 */
public record AnswerSettings(
        double minConfidence, int contextTokens, int historyTokens, boolean expandQuery, int cacheSize) {
    public static AnswerSettings read(Section answers) {
        return new AnswerSettings(
                answers.integer("min-confidence-percent", 0, 100)
                        .map(percent -> percent / 100.0)
                        .orElse(Evidence.ENOUGH),
                answers.integer("context-tokens", 200, 500_000).orElse(4000),
                answers.integer("history-tokens", 0, 100_000).orElse(1000),
                answers.flag("expand-query").orElse(false),
                answers.integer("cache-size", 0, 1_000_000).orElse(1000));
    }
}
