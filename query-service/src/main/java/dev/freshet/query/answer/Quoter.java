package dev.freshet.query.answer;

import dev.freshet.query.search.AskedTerms;
import dev.freshet.query.search.Reranking;
import dev.freshet.query.text.Blocks;
import dev.freshet.query.text.Passages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Answers without a chat model, by quoting the best whole blocks of the best passages. Scores are in logits.
 *
 * @param failed is told if the rerank model fails
 */
record Quoter(Reranking reranking, WholeBlocks wholeBlocks, Runnable failed) {
    private static final int MOST_QUOTES = 4;

    /** Further quotes are added up to this length. The first is never cut. */
    private static final int MOST_CHARS = 1100;

    /** A passage of many rows would otherwise cost as many runs of the model. */
    private static final int MOST_BLOCKS_READ = 6;

    /** How far behind the best a further quote may be. One from another document must earn the second source. */
    private static final double SAME_DOCUMENT = 4.5;

    private static final double OTHER_DOCUMENT = 3.5;

    /** How much a block's own score counts, beside its passage's. */
    private static final double OWN_SHARE = 0.6;

    /** What having all of the question's terms is worth, where the model cannot say. */
    private static final double COVERAGE = 14;

    /** Empty if the passages hold nothing to quote. */
    Optional<Cited> answer(RetrievedContext research) {
        // A question of several parts asks for an overview, which more documents may add to.
        double reach = research.further().isEmpty() ? 1 : 2;
        List<Quote> ranked = rank(research.main(), research.main().leaders(), reach);
        if (ranked.isEmpty()) {
            return Optional.empty();
        }
        List<Quote> chosen = new ArrayList<>(List.of(wholeBlocks.of(ranked.get(0))));
        for (Quote part : ranked.subList(1, ranked.size())) {
            boolean sameDocument = chosen.stream().anyMatch(part::sharesDocumentWith);
            if (chosen.size() < MOST_QUOTES
                    && ranked.get(0).score() - part.score()
                            <= reach * (sameDocument ? SAME_DOCUMENT : OTHER_DOCUMENT)) {
                Quote quote = wholeBlocks.of(part);
                if (lengthOf(chosen) + quote.shown().length() <= MOST_CHARS && fits(quote, chosen)) {
                    chosen.add(quote);
                }
            }
        }
        for (Reading further : research.further()) {
            rank(further, further.leaders().subList(0, 1), reach).stream()
                    .limit(1)
                    .map(wholeBlocks::of)
                    .filter(quote -> fits(quote, chosen))
                    .forEach(chosen::add);
        }
        return Optional.of(Quote.compose(chosen));
    }

    private List<Quote> rank(Reading reading, List<Candidate> leaders, double reach) {
        AskedTerms terms = new AskedTerms(
                reading.focus(), leaders.stream().map(Candidate::hit).toList());
        List<Quote> quotes = new ArrayList<>();
        for (Candidate leader : leaders) {
            boolean hopeless = !quotes.isEmpty()
                    && (!leader.evidence().isNear() || leaders.get(0).score() - leader.score() > reach * SAME_DOCUMENT);
            if (!hopeless) {
                quotes.addAll(quotesOf(leader, reading.focus(), terms));
            }
        }
        quotes.sort(Comparator.comparingDouble(quote -> -quote.score()));
        return quotes;
    }

    /** A passage's best block scores about as the passage does, and the others by how far they fall short of it. */
    private List<Quote> quotesOf(Candidate leader, String sought, AskedTerms terms) {
        List<Blocks.Block> blocks = Passages.blocksOf(leader.hit().chunk()).stream()
                .sorted(Comparator.comparingDouble(block -> -terms.coveredBy(block.text())))
                .limit(MOST_BLOCKS_READ)
                .toList();
        List<Reranking.Excerpt> excerpts = blocks.stream()
                .map(block -> new Reranking.Excerpt(leader.hit().chunk(), block.lead() + block.text()))
                .toList();
        List<OptionalDouble> logits = blocks.size() > 1 ? reranking.read(sought, excerpts, failed) : List.of();
        boolean read = !logits.isEmpty() && logits.stream().allMatch(OptionalDouble::isPresent);
        List<Double> scores = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            scores.add(
                    read
                            ? logits.get(i).getAsDouble()
                            : COVERAGE * terms.coveredBy(blocks.get(i).text()));
        }
        double best = scores.stream().max(Double::compare).orElse(0.0);
        List<Quote> quotes = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            // The rows of a table are alike by design, so one that scores lower is about something else.
            double share = blocks.get(i).kind() == Blocks.Kind.ROW ? 4 * OWN_SHARE : OWN_SHARE;
            quotes.add(new Quote(leader.hit().chunk(), blocks.get(i), leader.score() + share * (scores.get(i) - best)));
        }
        return quotes;
    }

    /** Steps from two documents would read as one procedure. */
    private static boolean fits(Quote quote, List<Quote> chosen) {
        return chosen.stream()
                .noneMatch(other -> other.repeats(quote)
                        || (other.isSteps() && quote.isSteps() && !other.sharesDocumentWith(quote)));
    }

    private static int lengthOf(List<Quote> quotes) {
        return quotes.stream().mapToInt(quote -> quote.shown().length()).sum();
    }
}
