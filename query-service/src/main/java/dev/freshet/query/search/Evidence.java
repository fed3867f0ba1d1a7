package dev.freshet.query.search;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How strongly a passage bears on a question. It cannot tell whether that holds the very fact that is asked for.
 * docs/answers.md tells how the weights were set.
 *
 * @param terms how many the question has
 * @param coverage the share of them that the passage has
 * @param cosine null unless the model is one whose scale is known
 * @param background the cosine of the last candidate. Among more documents, more come near by chance.
 * @param margin how far the passage's cosine stands out from that, which is much the same with every model
 * @param logit the rerank model's. Null if none has read the passage, and then words and vectors decide.
 * @param support that logit, corrected for what the model overlooks
 */
public record Evidence(
        int terms,
        double coverage,
        @Nullable Double cosine,
        double background,
        double margin,
        @Nullable Double logit,
        @Nullable Double support) {
    public static final Evidence NONE = new Evidence(0, 0, null, 0, 0, null, null);
    public static final double ENOUGH = 0.5;

    private static final double NEAR = 0.1;

    /** At this support, an answer is as likely as none. */
    private static final double EVEN_SUPPORT = -6;

    private static final double LOG_ODDS_PER_LOGIT = 0.55;

    /** For a passage that vector search did not find. It may be unrelated, or new and still waiting for its vector. */
    private static final double UNKNOWN_COSINE = 0.58;

    /** A passage seldom has this many of a question's terms by chance. */
    private static final int TELLING_TERMS = 3;

    /** Of the best passage, by words and vectors. */
    static Evidence of(Retrieval found) {
        List<Hit> best = found.passages().stream().limit(Query.DEFAULT_LIMIT).toList();
        AskedTerms terms = new AskedTerms(found.text(), best);
        return best.stream()
                .map(passage -> of(passage, terms, found.background()))
                .max(Comparator.comparingDouble(Evidence::confidence))
                .orElse(NONE);
    }

    /** By words and vectors. */
    public static Evidence of(Hit passage, AskedTerms terms, Background background) {
        Hit.Match vector = passage.vector();
        Double cosine =
                background.knownScale() ? Double.valueOf(vector == null ? UNKNOWN_COSINE : vector.score()) : null;
        double margin = vector == null ? 0 : background.marginOf(vector.score());
        return new Evidence(terms.count(), terms.coveredBy(passage), cosine, background.cosine(), margin, null, null);
    }

    public Evidence read(double modelLogit, double corrected) {
        return new Evidence(terms, coverage, cosine, background, margin, modelLogit, corrected);
    }

    /** From 0 to 1. */
    public double confidence() {
        if (support != null) {
            return confidenceAt(support);
        }
        if (cosine == null) {
            return Math.max(logistic(8 * (coverage - 0.55)), logistic(20 * (margin + 0.2 * coverage - 0.42)));
        }
        double byMeaning = logistic(25 * (cosine + 0.15 * coverage - 0.5 * Math.min(background, 0.6) - 0.49));
        // The model sees little in a ticket key or an error code.
        return terms < TELLING_TERMS ? byMeaning : Math.max(byMeaning, logistic(15 * (coverage - 0.85)));
    }

    /** The confidence on the rerank model's scale, for ranking passages that it has not read among those that it has. */
    public double asLogit() {
        double confidence = Math.max(0.02, Math.min(0.99, confidence()));
        return EVEN_SUPPORT + Math.log(confidence / (1 - confidence)) / LOG_ODDS_PER_LOGIT;
    }

    private static double confidenceAt(double support) {
        return logistic(LOG_ODDS_PER_LOGIT * (support - EVEN_SUPPORT));
    }

    static double logistic(double logOdds) {
        return 1 / (1 + Math.exp(-logOdds));
    }

    public boolean isEnough() {
        return confidence() >= ENOUGH;
    }

    /** Whether a person, or a chat model, might still find the answer in it. */
    public boolean isNear() {
        return confidence() >= NEAR || (logit != null && confidenceAt(logit) >= 2 * NEAR);
    }
}
