package dev.freshet.query.search;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How strongly the best passage bears on a question. It cannot tell whether that holds the very fact that is asked for.
 *
 * @param terms how many the question has
 * @param coverage the share of them that the passage has
 * @param cosine null unless the model is one whose scale is known
 * @param background the cosine of the last candidate. Among more documents, more come near by chance.
 */
public record Evidence(int terms, double coverage, @Nullable Double cosine, double background) {
    public static final double ENOUGH = 0.5;

    /** For a passage that vector search did not find. It may be unrelated, or new and still waiting for its vector. */
    private static final double UNKNOWN_COSINE = 0.58;

    /** A passage seldom has this many of a question's terms by chance. */
    private static final int TELLING_TERMS = 3;

    public static Evidence of(Retrieval found) {
        List<Hit> best = found.passages().stream().limit(Query.DEFAULT_LIMIT).toList();
        AskedTerms terms = new AskedTerms(found.text(), best);
        Double background = found.background();
        return best.stream()
                .map(passage -> {
                    Hit.Match vector = passage.vector();
                    return background == null
                            ? new Evidence(terms.count(), terms.coveredBy(passage), null, 0)
                            : new Evidence(
                                    terms.count(),
                                    terms.coveredBy(passage),
                                    vector == null ? UNKNOWN_COSINE : vector.score(),
                                    background);
                })
                .max(Comparator.comparingDouble(Evidence::confidence))
                .orElse(new Evidence(0, 0, null, 0));
    }

    /** From 0 to 1. docs/answers.md tells how the weights were set. */
    public double confidence() {
        if (cosine == null) {
            return logistic(8 * (coverage - 0.55));
        }
        double byMeaning = logistic(25 * (cosine + 0.15 * coverage - 0.5 * Math.min(background, 0.6) - 0.49));
        // The model sees little in a ticket key or an error code.
        return terms < TELLING_TERMS ? byMeaning : Math.max(byMeaning, logistic(15 * (coverage - 0.85)));
    }

    private static double logistic(double logOdds) {
        return 1 / (1 + Math.exp(-logOdds));
    }

    public boolean isEnough() {
        return confidence() >= ENOUGH;
    }
}
