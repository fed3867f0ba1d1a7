package dev.freshet.query.search;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How strongly the best passage bears on a question. It cannot tell whether that holds the very fact that is asked for.
 *
 * @param coverage the share of the question's terms that the passage has
 * @param cosine null unless the model is one whose scale is known
 * @param background the cosine of the last candidate. Among more documents, more come near by chance.
 */
public record Evidence(double coverage, @Nullable Double cosine, double background) {
    public static final double ENOUGH = 0.5;

    /** For a passage that vector search did not find. It may be unrelated, or new and still waiting for its vector. */
    private static final double UNKNOWN_COSINE = 0.58;

    public static Evidence of(Retrieval found) {
        List<Found> best = found.passages().stream().limit(Query.DEFAULT_LIMIT).toList();
        AskedTerms terms = new AskedTerms(found.text(), best);
        Double background = found.background();
        return best.stream()
                .map(passage -> {
                    Found.Match vector = passage.vector();
                    return background == null
                            ? new Evidence(terms.coveredBy(passage), null, 0)
                            : new Evidence(
                                    terms.coveredBy(passage),
                                    vector == null ? UNKNOWN_COSINE : vector.score(),
                                    background);
                })
                .max(Comparator.comparingDouble(Evidence::confidence))
                .orElse(new Evidence(0, null, 0));
    }

    /** From 0 to 1. docs/search.md tells how the weights were set. */
    public double confidence() {
        double logOdds = cosine == null
                ? 8 * (coverage - 0.55)
                : 25 * (cosine + 0.2 * coverage - 0.35 * Math.min(background, 0.6) - 0.57);
        return 1 / (1 + Math.exp(-logOdds));
    }

    public boolean isEnough() {
        return confidence() >= ENOUGH;
    }
}
