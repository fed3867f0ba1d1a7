package dev.freshet.benchmarks;

import dev.freshet.client.Api;
import dev.freshet.schemas.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What readers cost: changing those of the largest document, changing very long lists, and having very many. */
record ReadersBench(Map<String, ?> index, Consumer<Measure> report) {
    private static final String READER = "reader@example.com";
    private static final int CHANGES = 2000;
    private static final int LIST_LENGTH = 20_000;
    private static final int LISTS = 200_000;
    private static final int SEARCHES = 300;

    void largeDocuments() {
        withInstance("", instance -> {
            Api admin = instance.admin();
            Api reader = admin.asNew(READER, List.of());
            String largest = text("otter", Limits.TEXT_BYTES - 1000);
            String page = text("stoat", 109_000);
            push(admin, "largest", largest, true, 2020);
            push(admin, "page", page, true, 2020);
            admin.awaitIdle();
            IntStream.range(0, 4).forEach(i -> push(admin, "queued" + i, text("beaver" + i, 2_800_000), true, 2020));

            time(
                    "109 KB: readers narrowed",
                    () -> push(admin, "page", page, false, 2020),
                    () -> !finds(reader, "stoat", 2020));
            time(
                    "20 MiB: a new date",
                    () -> push(admin, "largest", largest, true, 2024),
                    () -> finds(reader, "otter", 2024));
            time(
                    "20 MiB: readers narrowed",
                    () -> push(admin, "largest", largest, false, 2024),
                    () -> !finds(reader, "otter", 2020));
            time(
                    "20 MiB: readers widened",
                    () -> push(admin, "largest", largest, true, 2024),
                    () -> finds(reader, "otter", 2020));
            time(
                    "20 MiB: deleted",
                    () -> admin.delete("documents", "id", "largest"),
                    () -> !finds(reader, "otter", 2020));
            time("a small document", () -> push(admin, "small", "vole", true, 2020), () -> finds(reader, "vole", 2020));
            report.accept(Measure.of(
                    "documents still being split or written after all that",
                    "",
                    "%d",
                    admin.get("status").at("/stages/0/backlog").asInt()));
        });
    }

    /** From the acknowledgement, since sending 20 MiB takes its own time. */
    private void time(String what, Runnable change, BooleanSupplier seen) {
        change.run();
        Duration time = Timing.of(() -> {}, Duration.ofMillis(15), seen);
        report.accept(Measure.of(what + ", behind four of 2.8 MB", "1000 ms", "%d ms", time.toMillis()));
    }

    void longLists() {
        withInstance("-Xmx512m", instance -> {
            Api admin = instance.admin();
            List<String> readers = new ArrayList<>(IntStream.range(0, LIST_LENGTH)
                    .mapToObj(ReadersBench::person)
                    .toList());
            Duration time = Timing.of(() -> IntStream.range(0, CHANGES).forEach(change -> {
                readers.set(change * 7 % LIST_LENGTH, person(LIST_LENGTH + change));
                admin.post(
                        "documents", Map.of("id", "a", "text", "otter", "updatedAt", "2020-06-01", "readers", readers));
            }));
            admin.awaitIdle();
            Api newest = admin.asNew(person(LIST_LENGTH + CHANGES - 1).substring("user:".length()), List.of());
            report.accept(Measure.of(
                    "%,d changes of one reader among %,d, in a heap of 512 MB".formatted(CHANGES, LIST_LENGTH),
                    "no failure",
                    "%.0f s; the last reader %s it",
                    Measure.seconds(time),
                    finds(newest, "otter", 2020) ? "finds" : "DOES NOT FIND"));
        });
    }

    void manyLists() {
        withInstance("", instance -> {
            Api admin = instance.admin();
            admin.pushAll(IntStream.range(0, LISTS)
                    .mapToObj(i -> Map.of(
                            "id", "d" + i,
                            "text", words(new Random(i), 12),
                            "readers", List.of(person(i), "group:quarter" + i % 4, "group:few" + i % (LISTS / 100))))
                    .toList());
            admin.awaitIdle();
            List<String> queries = IntStream.range(0, 4 * SEARCHES)
                    .mapToObj(i -> words(new Random(-i), 3))
                    .toList();
            Searches few = new Searches(admin.asNew("few@example.com", List.of("few0")), queries);
            Searches many = new Searches(admin.asNew("many@example.com", List.of("quarter0")), queries);
            for (int round = 0; round < 2; round++) {
                few.take();
                many.take();
                Timing.repeat(1, Timing.times(SEARCHES), () -> {
                    few.search();
                    many.search();
                });
            }
            report.accept(Measure.ofLatencies("hybrid search among 200,000 lists, on 100 of them", "", few.take()));
            report.accept(Measure.ofLatencies("the same, on 50,000 of them", "twice that", many.take()));
        });
    }

    private void withInstance(String javaOptions, Consumer<Instance> measure) {
        try (QuickEmbeddings model = new QuickEmbeddings(QuickEmbeddings::randomVector);
                Instance instance = new Instance(
                        Map.of(
                                "embedding",
                                model.settings(),
                                "index",
                                index,
                                "kafka",
                                Map.of("topic-prefix", "bench" + System.currentTimeMillis()),
                                "rate-limit",
                                IndexingBench.NO_RATE_LIMIT),
                        javaOptions)) {
            instance.start();
            measure.accept(instance);
        }
    }

    private static void push(Api admin, String id, String text, boolean readable, int year) {
        admin.post(
                "documents",
                Map.of(
                        "id",
                        id,
                        "text",
                        text,
                        "updatedAt",
                        year + "-06-01",
                        "readers",
                        List.of(readable ? "user:" + READER : "group:board")));
    }

    private static boolean finds(Api reader, String word, int sinceYear) {
        return !reader.post(
                        "search",
                        Map.of(
                                "query",
                                word,
                                "mode",
                                "keyword",
                                "log",
                                false,
                                "filters",
                                Map.of("updatedAfter", sinceYear + "-01-01")))
                .path("results")
                .isEmpty();
    }

    private static String text(String word, int chars) {
        Random random = new Random(word.hashCode());
        StringBuilder text = new StringBuilder();
        for (int part = 0; text.length() < chars; part++) {
            text.append("## Part %d\n\nThe %s: %s.\n\n".formatted(part, word, words(random, 110)));
        }
        return text.substring(0, chars);
    }

    private static String words(Random random, int count) {
        return random.ints(count, 0, 2000).mapToObj(word -> "w" + word).collect(Collectors.joining(" "));
    }

    private static String person(int number) {
        return "user:person" + number + "@example.com";
    }
}
