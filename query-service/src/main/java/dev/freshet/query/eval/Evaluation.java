package dev.freshet.query.eval;

import dev.freshet.query.answer.Question;
import dev.freshet.query.text.Markup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Puts questions to a subject, one at a time, and sums up how it did. Not thread-safe. */
public final class Evaluation {
    private static final int DEPTH = 10;
    private static final int WORST = 10;
    private static final int FIRST_CITATIONS = 3;

    private final EvalTarget subject;
    private final boolean withAnswers;
    private final Map<Score, DoubleSummaryStatistics> scores = new EnumMap<>(Score.class);
    private final Map<String, List<Long>> millis = new TreeMap<>();
    private final List<Integer> answerChars = new ArrayList<>();
    private final List<Report.Miss> misses = new ArrayList<>();
    private final Map<String, List<EvalTarget.Ref>> rankings = new LinkedHashMap<>();

    /** @param withAnswers false to measure retrieval alone */
    public Evaluation(EvalTarget subject, boolean withAnswers) {
        this.subject = subject;
        this.withAnswers = withAnswers;
    }

    public Report run(List<Case> cases) {
        cases.forEach(this::measure);
        Map<String, Report.Mean> means = new LinkedHashMap<>();
        scores.forEach(
                (score, values) -> means.put(score.key(), new Report.Mean(values.getAverage(), values.getCount())));
        Map<String, Report.Latency> latency = new TreeMap<>();
        millis.forEach((route, times) -> latency.put(route, Report.Latency.of(times)));
        return new Report(
                Report.FORMAT,
                cases.size(),
                means,
                latency,
                answerChars.stream()
                        .sorted()
                        .skip(answerChars.size() / 2)
                        .findFirst()
                        .orElse(null),
                misses.stream()
                        .sorted(Comparator.comparingDouble(Report.Miss::score))
                        .limit(WORST)
                        .toList());
    }

    /** The ten best documents for each question that has expected ones. */
    public Map<String, List<EvalTarget.Ref>> rankings() {
        return rankings;
    }

    private void measure(Case asked) {
        Map<String, Double> faults = new LinkedHashMap<>();
        if (!asked.relevant().isEmpty() && asked.standsAlone()) {
            search(asked, faults);
        }
        if (withAnswers) {
            ask(asked, faults);
        }
        if (!faults.isEmpty()) {
            double lost =
                    faults.values().stream().mapToDouble(Double::doubleValue).sum();
            misses.add(
                    new Report.Miss(asked.id(), asked.question(), 1 / (1 + lost), String.join("; ", faults.keySet())));
        }
    }

    private void search(Case asked, Map<String, Double> faults) {
        List<EvalTarget.Ref> found = timed("search", () -> subject.search(asked.question())).stream()
                .distinct()
                .limit(DEPTH)
                .toList();
        rankings.put(asked.id(), found);
        Ranking ranking = new Ranking(gradesOf(found, asked), asked.relevant().values());
        add(Score.NDCG, ranking.ndcg(DEPTH));
        add(Score.HIT, ranking.hit(8));
        add(Score.MRR, ranking.reciprocalRank());
        add(Score.PRECISION, ranking.precision(3));
        double reciprocal = ranking.reciprocalRank();
        if (reciprocal < 1) {
            faults.put(
                    reciprocal == 0
                            ? "no expected source in the top " + DEPTH
                            : "expected source at rank " + Math.round(1 / reciprocal),
                    1 - reciprocal);
        }
    }

    /** A bare id may be found in two sources, and must count once. */
    private static List<Integer> gradesOf(List<EvalTarget.Ref> found, Case asked) {
        Set<String> counted = new HashSet<>();
        return found.stream()
                .map(ref -> asked.relevant().containsKey(ref.id()) && !counted.add(ref.id()) ? 0 : asked.gradeOf(ref))
                .toList();
    }

    private void ask(Case asked, Map<String, Double> faults) {
        List<Question.Turn> history = new ArrayList<>(asked.history());
        asked.after().ifPresent(first -> {
            String answer = subject.ask(first, List.copyOf(history)).text();
            history.addAll(List.of(new Question.Turn(true, first), new Question.Turn(false, answer)));
        });
        EvalTarget.Reply reply = timed("ask", () -> subject.ask(asked.question(), history));
        if (reply.answered()) {
            answerChars.add(reply.text().length());
            check(Score.CLEAN, !Markup.hasTags(reply.text()), "the answer shows raw markup", faults);
        }
        add(Score.DONT_KNOW, reply.answered() ? 0 : 1);
        if (!asked.answerable()) {
            check(Score.REFUSED, !reply.answered(), "answered, but has no answer", faults);
            return;
        }
        check(Score.ANSWERED, reply.answered(), "not answered", faults);
        if (!asked.relevant().isEmpty()) {
            reply.cited().forEach(cited -> add(Score.CITATIONS, asked.gradeOf(cited) > 0 ? 1 : 0));
            boolean cited = reply.cited().stream().limit(FIRST_CITATIONS).anyMatch(ref -> asked.gradeOf(ref) > 0);
            check(Score.CITED, cited, "no expected source is cited", faults);
        }
        if (!asked.phrases().isEmpty()) {
            String text = plain(reply.text());
            boolean found = asked.phrases().stream()
                    .allMatch(choices -> choices.stream().map(Evaluation::plain).anyMatch(text::contains));
            check(Score.PHRASES, reply.answered() && found, "an expected phrase is missing", faults);
            add(Score.WRONG, reply.answered() && !found ? 1 : 0);
        }
        asked.answer()
                .flatMap(expected -> subject.judge(asked.question(), expected, reply.text()))
                .ifPresent(right ->
                        check(Score.MODEL_JUDGED, right && reply.answered(), "judged wrong by the model", faults));
    }

    private static String plain(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[*_`]", "").replaceAll("\\s+", " ");
    }

    private void check(Score score, boolean passed, String fault, Map<String, Double> faults) {
        add(score, passed ? 1 : 0);
        if (!passed) {
            faults.put(fault, 1.0);
        }
    }

    private void add(Score score, double value) {
        scores.computeIfAbsent(score, unused -> new DoubleSummaryStatistics()).accept(value);
    }

    private <T> T timed(String route, Supplier<T> call) {
        long began = System.nanoTime();
        T result = call.get();
        millis.computeIfAbsent(route, unused -> new ArrayList<>())
                .add(Duration.ofNanos(System.nanoTime() - began).toMillis());
        return result;
    }
}
