package dev.freshet.query.answer;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.index.analysis.Terms;
import dev.freshet.models.EmbeddingInput;
import dev.freshet.query.search.Found;
import dev.freshet.query.search.Query;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.search.Retriever;
import dev.freshet.schemas.avro.Chunk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Answers by quoting the sentences of the best passages that cover most of the question. Thread-safe. */
public final class Answerer {
    private static final int SENTENCES = 3;
    /** A further sentence is quoted only if it scores this share of the best. */
    private static final double COMPANY = 0.75;
    /** The share of the question's weight that one passage must cover for there to be an answer. */
    private static final double ENOUGH_COVERAGE = 0.5;

    private static final double ENOUGH_COSINE = 0.72;

    private static final Set<String> ASKING = Set.copyOf(
            Terms.ofQuery(
                    "what which who whom whose when where why how much many do does did can could should would am were has have i we you my our me get"));
    private static final Pattern REFERS_BACK =
            Pattern.compile("(?i)\\b(it|its|that|they|them|those|this|there)\\b|^(and|what about)\\b");
    private static final String QUOTED = "No chat model is configured, so this answer is quoted from the documents.";

    private record Candidate(Found passage, String sentence, double score) {}

    private final Retriever retriever;

    public Answerer(Retriever retriever) {
        this.retriever = retriever;
    }

    public Answer answer(Question question) {
        String asked = standalone(question);
        Retrieval found = retriever.search(new Query(asked, Query.Mode.HYBRID, Query.DEFAULT_LIMIT, question.scope()));
        Map<String, Double> weights = weigh(asked, found.passages());
        boolean evidence = found.passages().stream()
                .anyMatch(passage -> coverage(weights, termsOf(passage.chunk())) >= ENOUGH_COVERAGE
                        || requireNonNullElse(passage.cosine(), 0f) >= ENOUGH_COSINE);
        List<Candidate> best = evidence ? best(weights, found.passages()) : List.of();
        if (best.isEmpty()) {
            return new Answer(
                    "I don't know. Nothing that you can read answers this.", false, List.of(), found.warnings());
        }
        List<String> lines = new ArrayList<>();
        List<Answer.Citation> citations = new ArrayList<>();
        for (Candidate candidate : best) {
            citations.add(new Answer.Citation(candidate.passage().chunk(), candidate.sentence()));
            // A document's own "[2]" must not pass for one of our marks.
            String shown = candidate.sentence().replaceAll("\\s+", " ").replaceAll("\\[(\\d+)]", "($1)");
            lines.add("“" + shown + "” [" + citations.size() + "]");
        }
        return new Answer(
                String.join("\n\n", lines),
                true,
                citations,
                Stream.concat(Stream.of(QUOTED), found.warnings().stream()).toList());
    }

    private static String standalone(Question question) {
        Optional<String> previous = question.history().stream()
                .filter(Question.Turn::fromAsker)
                .map(Question.Turn::text)
                .reduce((a, b) -> b);
        return REFERS_BACK.matcher(question.text()).find()
                ? previous.map(earlier -> question.text() + " " + earlier).orElse(question.text())
                : question.text();
    }

    /** A term that few of the passages have tells more. */
    private static Map<String, Double> weigh(String question, List<Found> passages) {
        List<Set<String>> terms =
                passages.stream().map(passage -> termsOf(passage.chunk())).toList();
        Map<String, Double> weights = new HashMap<>();
        for (String term : Terms.ofQuery(question)) {
            if (!ASKING.contains(term)) {
                weights.put(
                        term,
                        1
                                + Math.log((1.0 + terms.size())
                                                / (1
                                                        + terms.stream()
                                                                .filter(has -> has.contains(term))
                                                                .count()))
                                        / 2);
            }
        }
        return weights;
    }

    private static List<Candidate> best(Map<String, Double> weights, List<Found> passages) {
        Map<String, Candidate> candidates = new LinkedHashMap<>();
        for (int rank = 0; rank < passages.size(); rank++) {
            Found passage = passages.get(rank);
            for (String sentence : Sentences.of(passage.chunk().getText())) {
                double score = coverage(weights, Set.copyOf(Terms.of(sentence))) + 0.5 / (1 + rank);
                candidates.putIfAbsent(
                        sentence, new Candidate(passage, sentence, sentence.endsWith("?") ? score / 2 : score));
            }
        }
        List<Candidate> ranked = candidates.values().stream()
                .sorted(Comparator.comparingDouble(Candidate::score).reversed())
                .toList();
        return ranked.stream()
                .limit(SENTENCES)
                .filter(candidate ->
                        candidate.score() >= COMPANY * ranked.get(0).score())
                .toList();
    }

    private static double coverage(Map<String, Double> weights, Set<String> terms) {
        double all = weights.values().stream().mapToDouble(Double::doubleValue).sum();
        double covered = weights.entrySet().stream()
                .filter(term -> terms.contains(term.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .sum();
        return all == 0 ? 0 : covered / all;
    }

    private static Set<String> termsOf(Chunk chunk) {
        return Set.copyOf(Terms.of(EmbeddingInput.of(chunk.getInfo().getTitle(), chunk.getSection(), chunk.getText())));
    }
}
