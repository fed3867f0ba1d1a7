package dev.freshet.query.answer;

import dev.freshet.backbone.config.Section;
import dev.freshet.query.search.Evidence;
import java.util.Optional;

/**
 * How answers are made.
 *
 * @param minConfidence empty for the defaults, which leave more to a chat model
 * @param contextTokens for all the passages that a chat model is given
 * @param expandQuery whether the chat model rewords a question before the search
 */
public record AnswerSettings(
        Optional<Double> minConfidence, int contextTokens, int historyTokens, boolean expandQuery, int cacheSize) {
    boolean isEnoughToQuote(Evidence evidence) {
        return evidence.confidence() >= minConfidence.orElse(Evidence.ENOUGH);
    }

    boolean isEnoughForModel(Evidence evidence) {
        return minConfidence.isPresent() ? isEnoughToQuote(evidence) : evidence.isNear();
    }

    public static AnswerSettings read(Section answers) {
        return new AnswerSettings(
                answers.integer("min-confidence-percent", 0, 100).map(percent -> percent / 100.0),
                answers.integer("context-tokens", 200, 500_000).orElse(4000),
                answers.integer("history-tokens", 0, 100_000).orElse(1000),
                answers.flag("expand-query").orElse(false),
                answers.integer("cache-size", 0, 1_000_000).orElse(1000));
    }
}
