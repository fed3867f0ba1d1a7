package dev.freshet.query.answer;

import dev.freshet.query.search.Evidence;
import dev.freshet.query.search.Retrieval;
import java.util.Comparator;
import java.util.List;

/**
 * What was found for one way to understand a question.
 *
 * @param focus the words to choose by within a passage. The earlier question would bring its own answer up again.
 * @param candidates best first
 */
record Reading(String focus, Retrieval search, List<Candidate> candidates) {
    /** Those that an answer may be quoted from. */
    List<Candidate> leaders() {
        return candidates.stream().limit(3).toList();
    }

    Evidence evidence() {
        return leaders().stream()
                .map(Candidate::evidence)
                .max(Comparator.comparingDouble(Evidence::confidence))
                .orElse(Evidence.NONE);
    }
}
