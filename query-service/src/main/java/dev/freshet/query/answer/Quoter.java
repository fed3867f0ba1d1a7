package dev.freshet.query.answer;

import dev.freshet.query.search.AskedTerms;
import dev.freshet.query.search.Hit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Answers without a model, by quoting the few pieces of the best passages that cover most of the question. */
final class Quoter {
    private static final int MOST_QUOTES = 3;

    /** A further piece is quoted only if it scores this share of the best. */
    private static final double COMPANY = 0.75;

    private static final double PASSAGE_WEIGHT = 0.8;
    private static final double CONTEXT_WEIGHT = 0.3;
    private static final double NUMBER_WEIGHT = 0.15;

    private static final Pattern WANTS_STEPS =
            Pattern.compile("(?i)\\bhow (do|can|should|to)\\b|\\b(steps|procedure|process)\\b");
    private static final Pattern WANTS_NUMBER = Pattern.compile(
            "(?i)\\bwhen\\b|\\bhow (many|much|long|often|old|far)\\b|\\b(what|which) (year|date|time|day|percent\\w*|port|version)\\b|\\b(cost|price|limit)s?\\b");
    private static final Pattern NUMBER = Pattern.compile(
            "(?i)\\d|\\b(two|three|four|five|six|seven|eight|nine|ten|twelve|twenty|thirty|hundred|thousand|million)\\b");

    private record Quote(Hit passage, Quotations.Quotation quotation, double score) {}

    private Quoter() {}

    /** Empty if the passages hold nothing to quote. */
    static Optional<Cited> answer(RetrievedContext research) {
        List<Quote> ranked = rank(research.main().text(), research.main().passages());
        if (ranked.isEmpty()) {
            return Optional.empty();
        }
        List<Quote> further = research.further().stream()
                .flatMap(lead ->
                        rank(lead.sought(), List.of(lead.passage())).stream().limit(1))
                .toList();
        List<Quote> chosen = new ArrayList<>();
        for (Quote quote : ranked) {
            boolean quotedFurtherOn = further.stream()
                    .anyMatch(other ->
                            other.passage().key().equals(quote.passage().key()));
            if (chosen.size() < MOST_QUOTES
                    && quote.score() >= COMPANY * ranked.get(0).score()
                    && (chosen.isEmpty() || !quotedFurtherOn)) {
                addIfNew(quote, chosen);
            }
        }
        further.forEach(quote -> addIfNew(quote, chosen));
        return Optional.of(compose(chosen));
    }

    private static List<Quote> rank(String question, List<Hit> passages) {
        AskedTerms terms = new AskedTerms(question, passages);
        boolean wantsSteps = WANTS_STEPS.matcher(question).find();
        boolean wantsNumber = WANTS_NUMBER.matcher(question).find();
        List<Quote> quotes = new ArrayList<>();
        for (Hit passage : passages) {
            double standing = passage.score()
                    / Math.max(Double.MIN_NORMAL, passages.get(0).score());
            String before = String.join(" ", passage.chunk().getSection());
            List<Quotations.Quotation> quotations =
                    Quotations.of(passage.chunk().getText(), wantsSteps);
            for (int i = 0; i < quotations.size(); i++) {
                Quotations.Quotation quotation = quotations.get(i);
                double own = terms.coveredBy(quotation.shown());
                // "It opens at nine" answers through the sentence or the heading before it.
                double lent = terms.coveredBy(quotation.shown() + "\n" + before) - own;
                // The best passage may match by its title alone. It then speaks through its first words.
                if (own > 0 || (i == 0 && passage.equals(passages.get(0))) || (lent > 0 && standing == 1)) {
                    double score = own
                            + CONTEXT_WEIGHT * lent
                            + PASSAGE_WEIGHT * standing
                            + (wantsNumber && NUMBER.matcher(quotation.text()).find() ? NUMBER_WEIGHT : 0);
                    quotes.add(new Quote(passage, quotation, quotation.text().endsWith("?") ? score / 2 : score));
                }
                before = quotation.block() ? before : quotation.text();
            }
        }
        quotes.sort(Comparator.comparingDouble(Quote::score).reversed());
        return quotes;
    }

    private static void addIfNew(Quote quote, List<Quote> chosen) {
        String text = quote.quotation().text();
        if (chosen.stream()
                .map(other -> other.quotation().text())
                .noneMatch(other -> other.contains(text) || text.contains(other))) {
            chosen.add(quote);
        }
    }

    private static Cited compose(List<Quote> quotes) {
        StringJoiner text = new StringJoiner("\n\n");
        List<Answer.Citation> citations = new ArrayList<>();
        for (Quote quote : quotes) {
            Quotations.Quotation quotation = quote.quotation();
            citations.add(
                    new Answer.Citation(citations.size() + 1, quote.passage().chunk(), quotation.text()));
            String shown = CitationFilter.disarm(quotation.shown());
            String mark = "[" + citations.size() + "]";
            String gap = shown.matches("(?s).*[|`~]") ? "\n\n" : " ";
            text.add(quotation.block() ? shown + gap + mark : "“" + shown.replaceAll("\\s+", " ") + "” " + mark);
        }
        return new Cited(text.toString(), citations);
    }
}
