package dev.freshet.query.answer;

import dev.freshet.query.search.Evidence;
import dev.freshet.query.search.Hit;
import java.util.Comparator;

/**
 * A passage that may answer a question.
 *
 * @param logit how well it does by the rerank model, or without one by its evidence
 * @param searchScore from 0 to about 1
 */
record Candidate(Hit hit, Evidence evidence, double logit, double searchScore) {
    static final Comparator<Candidate> BEST_FIRST = Comparator.comparingDouble(candidate -> -candidate.score());

    /** Search knows what the model cannot see: the rest of the document, its age, and exact identifiers. */
    private static final double SEARCH_WEIGHT = 6;

    /** In logits. */
    double score() {
        return logit + SEARCH_WEIGHT * searchScore;
    }
}
