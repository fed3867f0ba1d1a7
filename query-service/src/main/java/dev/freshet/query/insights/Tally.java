package dev.freshet.query.insights;

import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.avro.Click;
import dev.freshet.schemas.avro.Enquiry;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Sums up the search log as it is read. Not thread-safe. */
final class Tally {
    /** Beyond this many different questions, new ones count in the totals only. */
    private static final int MOST_QUESTIONS = 100_000;

    private static final int TOP = 20;

    private final Period all = new Period();
    private final Map<LocalDate, Period> days = new HashMap<>();
    private final Map<String, Insights.Asked> asked = new HashMap<>();
    private final Map<String, Insights.Asked> unanswered = new HashMap<>();
    private final Map<String, Long> citations = new HashMap<>();
    private final Set<String> opened = new HashSet<>();

    static String sameWording(String question) {
        return question.toLowerCase(Locale.ROOT)
                .replaceAll("\\s+", " ")
                .replaceFirst("[ ?!.]{1,9}$", "")
                .strip();
    }

    void add(Instant at, Enquiry enquiry) {
        periodsOf(at).forEach(period -> period.add(enquiry));
        enquiry.getCitedDocuments().forEach(document -> citations.merge(document, 1L, Long::sum));
        if (enquiry.getQuestion()) {
            count(enquiry.getText(), asked);
            if (!enquiry.getSucceeded()) {
                count(enquiry.getText(), unanswered);
            }
        }
    }

    /** Opening the same citation twice is one click. */
    void add(Instant at, Click click) {
        if (opened.add(Hashes.ofParts(List.of(click.getEnquiry(), click.getDocument())))) {
            periodsOf(at).forEach(period -> period.clicks++);
        }
    }

    private List<Period> periodsOf(Instant at) {
        return List.of(all, days.computeIfAbsent(LocalDate.ofInstant(at, ZoneOffset.UTC), day -> new Period()));
    }

    private static void count(String question, Map<String, Insights.Asked> counts) {
        String key = sameWording(question);
        if (counts.size() < MOST_QUESTIONS || counts.containsKey(key)) {
            counts.merge(
                    key,
                    new Insights.Asked(question, 1),
                    (old, one) -> new Insights.Asked(old.question(), old.count() + 1));
        }
    }

    Insights.Totals totals() {
        return all.totals();
    }

    Insights.Day on(LocalDate day) {
        return new Insights.Day(day, days.getOrDefault(day, new Period()).totals());
    }

    List<Insights.Asked> topQuestions() {
        return top(asked);
    }

    List<Insights.Asked> topUnanswered() {
        return top(unanswered);
    }

    long citationsOf(String document) {
        return citations.getOrDefault(document, 0L);
    }

    private static List<Insights.Asked> top(Map<String, Insights.Asked> counts) {
        return counts.values().stream()
                .sorted(Comparator.comparingLong(Insights.Asked::count)
                        .reversed()
                        .thenComparing(Insights.Asked::question))
                .limit(TOP)
                .toList();
    }

    private static final class Period {
        private final SortedMap<Integer, Long> millis = new TreeMap<>();
        private long questions;
        private long answered;
        private long searches;
        private long clicks;
        private long inputTokens;
        private long outputTokens;

        void add(Enquiry enquiry) {
            if (enquiry.getQuestion()) {
                questions++;
                answered += enquiry.getSucceeded() ? 1 : 0;
                millis.merge(enquiry.getMillis(), 1L, Long::sum);
            } else {
                searches++;
            }
            inputTokens += enquiry.getInputTokens();
            outputTokens += enquiry.getOutputTokens();
        }

        Insights.Totals totals() {
            return new Insights.Totals(
                    questions,
                    answered,
                    questions == 0 ? null : (double) answered / questions,
                    searches,
                    clicks,
                    percentile(50),
                    percentile(95),
                    inputTokens,
                    outputTokens);
        }

        private @Nullable Integer percentile(int rank) {
            long seen = 0;
            for (Map.Entry<Integer, Long> time : millis.entrySet()) {
                seen += time.getValue();
                if (seen * 100 >= questions * rank) {
                    return time.getKey();
                }
            }
            return null;
        }
    }
}
