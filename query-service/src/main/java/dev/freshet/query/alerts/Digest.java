package dev.freshet.query.alerts;

import dev.freshet.query.insights.Insights;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Words the insights as a short message. */
final class Digest {
    private static final int LISTED = 5;

    private Digest() {}

    static String of(Insights insights, Insights.StaleList stale) {
        Insights.Totals totals = insights.totals();
        return "Freshet since %s: %d of %d questions answered, %d searches, %d citations opened, %d tokens. Votes: %d helpful, %d not."
                        .formatted(
                                insights.days().get(0).day(),
                                totals.answered(),
                                totals.questions(),
                                totals.searches(),
                                totals.clicks(),
                                totals.inputTokens() + totals.outputTokens(),
                                insights.helpful(),
                                insights.unhelpful())
                + list("Top questions", insights.topQuestions(), Digest::describe)
                + list("Unanswered", insights.unanswered(), Digest::describe)
                + list(
                        "Flagged by feedback",
                        insights.flagged(),
                        flagged -> flagged.document().key().toString())
                + list(
                        "Stale (" + stale.total() + ")",
                        stale.documents(),
                        one -> one.document().key() + ": " + one.reason());
    }

    private static String describe(Insights.Asked asked) {
        return asked.question() + " (" + asked.count() + ")";
    }

    private static <T> String list(String heading, List<T> items, Function<T, String> line) {
        return items.isEmpty()
                ? ""
                : items.stream()
                        .limit(LISTED)
                        .map(item -> "\n• " + line.apply(item).replaceAll("\\s+", " "))
                        .collect(Collectors.joining("", "\n\n" + heading, ""));
    }
}
