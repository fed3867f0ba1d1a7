package dev.freshet.query.answer;

import dev.freshet.index.analysis.Terms;
import dev.freshet.query.search.AskedTerms;
import dev.freshet.schemas.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the earlier questions that a follow-up such as "and for contractors?" leans on. */
final class FollowUps {
    private static final int MOST = 3;
    private static final int FEW_TERMS = 2;

    private static final Pattern LEANS = Pattern.compile(
            "(?i)\\b(it|its|that|they|them|their|those|these|this|he|she|his|her|one|ones|same)\\b|\\w{3,} there\\W*$|^\\s*(and|but|also|what about|how about)\\b");

    private FollowUps() {}

    /** The questions back to the last that stood alone, newest first. */
    static Optional<String> contextOf(String question, List<Question.Turn> history) {
        List<String> context = new ArrayList<>();
        String later = question;
        for (int i = history.size() - 1; i >= 0 && context.size() < MOST && leans(later); i--) {
            if (history.get(i).fromAsker()) {
                later = Limits.cut(history.get(i).text(), 500);
                context.add(later);
            }
        }
        return context.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", context));
    }

    private static boolean leans(String question) {
        boolean fragment = !Clauses.opensAsQuestion(question) && Terms.countContentWords(question) <= FEW_TERMS;
        return fragment || LEANS.matcher(question).find() || new AskedTerms(question, List.of()).count() == 0;
    }
}
