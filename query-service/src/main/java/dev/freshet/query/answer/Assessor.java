package dev.freshet.query.answer;

import dev.freshet.query.search.AskedTerms;
import dev.freshet.query.search.Evidence;
import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Query;
import dev.freshet.query.search.Reranking;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.text.Passages;
import dev.freshet.schemas.ChunkKey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Weighs the passages that were found for a question. The weights are in the rerank model's logits, and
 * docs/answers.md tells how they were set.
 *
 * @param failed is told if the model fails
 */
record Assessor(Reranking reranking, Runnable failed) {
    private static final double COVERAGE = 3;

    /** To the model, one city's office is much like another's. */
    private static final double NAME_MISSING = -4.5;

    /** The model sees little in a ticket key or an error code, and was trained on no code. */
    private static final double IDENTIFIERS_PRESENT = 4;

    private static final double CODE = 3;

    /** Among many passages, the best should stand out by its vector too. Each hundredth that it falls short costs half a logit. */
    private static final double USUAL_MARGIN = 0.22;

    private static final double PER_MARGIN = 50;
    private static final double MOST_FOR_MARGIN = 6;

    /** A question that is read in two ways has two chances of a passage that only seems to answer it. */
    private static final double AS_FOLLOW_UP = -1.5;

    private static final double AS_NEW_SUBJECT = -3;

    /** The most that the earlier question can add for a passage that lacks some of the new one's words. */
    private static final double MOST_LENT = 3.5;

    Reading alone(Retrieval found) {
        List<Hit> passages = found.passages();
        AskedTerms terms = termsOf(found, passages);
        List<OptionalDouble> logits = read(found.whole(), passages);
        double forMargin = forMargin(found, terms);
        List<Candidate> candidates = new ArrayList<>();
        for (int i = 0; i < passages.size(); i++) {
            Hit passage = passages.get(i);
            Evidence evidence = Evidence.of(passage, terms, found.background());
            OptionalDouble logit = logits.get(i);
            double forNames = forNames(passage, terms, passages);
            if (logit.isPresent() && reranking.hasKnownScale()) {
                evidence = evidence.read(
                        logit.getAsDouble(), logit.getAsDouble() + forWords(passage, terms) + forNames + forMargin);
            }
            candidates.add(
                    new Candidate(passage, evidence, logit.orElse(evidence.asLogit()) + forNames / 2, passage.score()));
        }
        candidates.sort(Candidate.BEST_FIRST);
        return new Reading(found.whole(), found, candidates);
    }

    /**
     * A question that may lean on an earlier one, or may not. Each passage is read against it alone, and against both.
     * The last answer does well against both, so it is the first that keeps it from being given again.
     *
     * @param limit about how many passages to read
     */
    Reading inContext(Retrieval alone, Retrieval together, int limit) {
        Map<ChunkKey, Hit> pool = new LinkedHashMap<>();
        Stream.concat(
                        together.passages().stream().limit(limit * 3L / 4),
                        alone.passages().stream().limit(limit * 5L / 8))
                .forEach(passage -> pool.putIfAbsent(passage.key(), passage));
        List<Hit> passages = List.copyOf(pool.values());
        List<Hit> all =
                Stream.concat(passages.stream(), alone.passages().stream()).toList();
        AskedTerms terms = termsOf(alone, passages);
        AskedTerms ofBoth = termsOf(together, passages);
        List<OptionalDouble> apart = read(alone.whole(), passages);
        List<OptionalDouble> joined = read(together.whole(), passages);
        List<Candidate> candidates = new ArrayList<>();
        for (int i = 0; i < passages.size(); i++) {
            Hit passage = passages.get(i);
            Optional<Hit> byItself = find(passage, alone);
            Optional<Hit> withEarlier = find(passage, together);
            double searchScore = (byItself.map(Hit::score).orElse(0.0)
                            + withEarlier.map(Hit::score).orElse(0.0))
                    / 2;
            Evidence own = Evidence.of(byItself.orElse(passage), terms, alone.background());
            boolean addressed = terms.count() == 0 || own.coverage() > 0;
            if (apart.get(i).isEmpty() || joined.get(i).isEmpty() || !reranking.hasKnownScale()) {
                Evidence both = addressed && withEarlier.isPresent()
                        ? Evidence.of(withEarlier.get(), ofBoth, together.background())
                        : Evidence.NONE;
                Evidence evidence =
                        byItself.isEmpty() || both.isEnough() || both.confidence() > own.confidence() ? both : own;
                double rank =
                        (apart.get(i).orElse(evidence.asLogit()) + joined.get(i).orElse(evidence.asLogit())) / 2;
                candidates.add(new Candidate(passage, evidence, rank, searchScore));
                continue;
            }
            double logit = apart.get(i).getAsDouble();
            double mean = (logit + joined.get(i).getAsDouble()) / 2;
            double cap = terms.count() == 0 || own.coverage() == 1 ? Double.MAX_VALUE : logit + MOST_LENT;
            double support = Math.min(cap, mean + AS_FOLLOW_UP + forWords(passage, terms));
            double rank = Math.min(cap, mean);
            if (terms.count() > 1) {
                support = Math.max(
                        support, logit + AS_NEW_SUBJECT + forWords(passage, terms) + forNames(passage, terms, all));
                rank = Math.max(rank, logit + AS_NEW_SUBJECT);
            }
            Evidence evidence = addressed
                    ? own.read(Math.max(logit, mean), support)
                    : own.read(logit, Math.min(support, logit + 1));
            candidates.add(new Candidate(passage, evidence, rank, searchScore));
        }
        candidates.sort(Candidate.BEST_FIRST);
        int best =
                candidates.isEmpty() ? -1 : passages.indexOf(candidates.get(0).hit());
        boolean leans =
                best >= 0 && joined.get(best).orElse(0) >= apart.get(best).orElse(0) + AS_NEW_SUBJECT;
        Retrieval basis = leans ? together.correctedTo(alone.corrected()) : alone;
        return new Reading(terms.count() == 0 ? basis.whole() : alone.whole(), basis, candidates);
    }

    private static double forWords(Hit passage, AskedTerms terms) {
        return COVERAGE * ((terms.count() == 0 ? 1 : terms.coveredBy(passage)) - 0.5)
                + (terms.hasItsIdentifiersIn(passage) ? IDENTIFIERS_PRESENT : 0)
                + (Passages.isCode(passage.chunk()) ? CODE : 0);
    }

    private static double forMargin(Retrieval found, AskedTerms terms) {
        double margin = found.passages().stream()
                .mapToDouble(passage ->
                        Evidence.of(passage, terms, found.background()).margin())
                .max()
                .orElse(0);
        return found.background().crowded()
                ? -Math.min(MOST_FOR_MARGIN, PER_MARGIN * Math.max(0, USUAL_MARGIN - margin))
                : 0;
    }

    private static double forNames(Hit passage, AskedTerms terms, List<Hit> all) {
        List<Hit> ofItsDocument = all.stream()
                .filter(other -> other.document().equals(passage.document()))
                .toList();
        return NAME_MISSING * terms.lackOfNamesIn(ofItsDocument);
    }

    private static AskedTerms termsOf(Retrieval found, List<Hit> passages) {
        return new AskedTerms(
                found.text(), passages.stream().limit(Query.DEFAULT_LIMIT).toList());
    }

    private static Optional<Hit> find(Hit passage, Retrieval found) {
        return found.passages().stream()
                .filter(other -> other.key().equals(passage.key()))
                .findFirst();
    }

    private List<OptionalDouble> read(String query, List<Hit> passages) {
        return reranking.read(
                query, passages.stream().map(Reranking.Excerpt::of).toList(), failed);
    }
}
