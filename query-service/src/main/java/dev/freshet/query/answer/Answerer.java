package dev.freshet.query.answer;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.query.search.Found;
import dev.freshet.query.search.Query;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.search.Retriever;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Answers by quoting the sentences of the best passages that cover most of the question. Thread-safe. */
public final class Answerer {
    private static final int SENTENCES = 3;
    /** A further sentence is quoted only if it scores this share of the best. */
    private static final double COMPANY = 0.6;
    /** The share of a question's weight that one passage must cover for there to be an answer. */
    private static final double ENOUGH_COVERAGE = 0.55;

    private static final double ENOUGH_COSINE = 0.72;

    private static final Pattern REFERS_BACK =
            Pattern.compile("(?i)\\b(it|its|that|they|them|those|this)\\b|^(and|what about)\\b");
    private static final String QUOTED = "No chat model is configured, so this answer is quoted from the documents.";

    private record Quote(Found passage, String sentence, double score) {}

    private final Retriever retriever;

    public Answerer(Retriever retriever) {
        this.retriever = retriever;
    }

    public Answer answer(Question question) {
        List<String> clauses = Clauses.of(question.text());
        String subject = standalone(clauses.get(0), question.history());
        Retrieval found = search(subject, question);
        AskedTerms terms = new AskedTerms(subject, found.passages());
        boolean evidence = found.passages().stream()
                .anyMatch(passage -> terms.coveredBy(passage.chunk()) >= ENOUGH_COVERAGE
                        || requireNonNullElse(passage.cosine(), 0f) >= ENOUGH_COSINE);
        List<Quote> ranked = evidence ? rank(terms, found.passages()) : List.of();
        if (ranked.isEmpty()) {
            return new Answer(
                    "I don't know. Nothing that you can read answers this.", false, List.of(), found.warnings());
        }
        List<Quote> further = clauses.stream()
                .skip(1)
                .flatMap(clause -> bestFor(clause, subject, terms, question).stream())
                .toList();
        Stream<Quote> main = ranked.stream()
                .filter(quote -> quote.score() >= COMPANY * ranked.get(0).score())
                .filter(quote -> further.stream()
                        .noneMatch(other ->
                                other.passage().key().equals(quote.passage().key())))
                .limit(SENTENCES);
        return compose(Stream.concat(main, further.stream()).toList(), found.warnings());
    }

    private Retrieval search(String text, Question question) {
        return retriever.search(new Query(text, Query.Mode.HYBRID, Query.DEFAULT_LIMIT, question.scope()));
    }

    private static String standalone(String question, List<Question.Turn> history) {
        Optional<String> previous = history.stream()
                .filter(Question.Turn::fromAsker)
                .map(Question.Turn::text)
                .reduce((a, b) -> b);
        return REFERS_BACK.matcher(question).find()
                ? previous.map(earlier -> question + " " + earlier).orElse(question)
                : question;
    }

    /** A later clause is about the first one's subject, so its passage must have something of both. */
    private Optional<Quote> bestFor(String clause, String subject, AskedTerms ofSubject, Question question) {
        List<Found> found = search(clause + " " + subject, question).passages();
        AskedTerms terms = new AskedTerms(clause, found);
        return found.stream()
                .filter(passage -> terms.coveredBy(passage.chunk()) > 0 && ofSubject.coveredBy(passage.chunk()) > 0)
                .max(Comparator.comparingDouble(passage -> terms.coveredBy(passage.chunk())))
                .flatMap(passage -> rank(new AskedTerms(clause + " " + subject, found), List.of(passage)).stream()
                        .findFirst());
    }

    private static List<Quote> rank(AskedTerms terms, List<Found> passages) {
        Map<String, Quote> quotes = new LinkedHashMap<>();
        for (int rank = 0; rank < passages.size(); rank++) {
            Found passage = passages.get(rank);
            List<String> sentences = Sentences.of(passage.chunk().getText());
            for (String sentence : sentences) {
                double coverage = terms.coveredBy(sentence);
                // A passage may match by its title alone. It then speaks through its first sentence.
                if (coverage > 0 || sentence.equals(sentences.get(0))) {
                    double score = coverage + 0.3 / (1 + rank);
                    quotes.putIfAbsent(
                            sentence, new Quote(passage, sentence, sentence.endsWith("?") ? score / 2 : score));
                }
            }
        }
        return quotes.values().stream()
                .sorted(Comparator.comparingDouble(Quote::score).reversed())
                .toList();
    }

    private static Answer compose(List<Quote> quotes, List<String> warnings) {
        List<String> lines = new ArrayList<>();
        List<Answer.Citation> citations = new ArrayList<>();
        for (Quote quote : quotes) {
            if (citations.stream().noneMatch(cited -> cited.quote().equals(quote.sentence()))) {
                citations.add(new Answer.Citation(quote.passage().chunk(), quote.sentence()));
                // A document's own "[2]" must not pass for one of our marks.
                String shown = quote.sentence().replaceAll("\\s+", " ").replaceAll("\\[(\\d+)]", "($1)");
                lines.add("“" + shown + "” [" + citations.size() + "]");
            }
        }
        return new Answer(
                String.join("\n\n", lines),
                true,
                citations,
                Stream.concat(Stream.of(QUOTED), warnings.stream()).toList());
    }
}
