package dev.freshet.benchmarks;

import dev.freshet.client.Api;
import dev.freshet.concurrent.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** Small changes, each timed until a reader's keyword search shows it. Thread-safe. */
final class Probes {
    private static final String READER = "reader@example.com";
    static final String FILLER =
            " The rest of this page is about as long as an ordinary paragraph of a handbook.".repeat(6);
    private static final List<String> KINDS = List.of("push", "edit", "change of readers", "deletion");

    private record Sample(String kind, Duration time) {}

    private final Api admin;
    private final Api reader;
    private final Queue<Sample> samples = new ConcurrentLinkedQueue<>();

    Probes(Api api) {
        admin = api.in("probes");
        reader = admin.asNew(READER, List.of());
    }

    /** Has two clients make changes for as long as a condition holds, and gives their times. */
    List<Measure> during(String phase, BooleanSupplier going) {
        Timing.repeat(2, going, this::cycle);
        return take("while " + phase, "p95 500 ms");
    }

    /** Takes one document through its whole life. */
    void cycle() {
        String id = word();
        String first = word();
        String second = word();
        time("push", () -> push(id, first, true), first, true);
        time("edit", () -> push(id, second, true), second, true);
        time("change of readers", () -> push(id, second, false), second, false);
        time("change of readers", () -> push(id, second, true), second, true);
        time("deletion", () -> admin.delete("documents", "id", id), second, false);
    }

    /** The times since the last call. */
    List<Measure> take(String phase, String target) {
        List<Measure> measures = KINDS.stream()
                .map(kind -> Measure.ofLatencies(
                        kind + " to searchable, " + phase,
                        target,
                        samples.stream()
                                .filter(sample -> sample.kind().equals(kind))
                                .map(Sample::time)
                                .toList()))
                .toList();
        samples.clear();
        return measures;
    }

    private void time(String kind, Runnable change, String word, boolean found) {
        // Starting right after the last change was seen would lock every probe to the stages' commit rhythm.
        Threads.pause(Duration.ofMillis(ThreadLocalRandom.current().nextInt(100)));
        samples.add(new Sample(
                kind,
                Timing.of(
                        change,
                        Duration.ofMillis(15),
                        () -> reader.post("search", Map.of("query", word, "mode", "keyword", "log", false))
                                        .path("results")
                                        .isEmpty()
                                != found)));
    }

    private void push(String id, String word, boolean readable) {
        admin.post(
                "documents",
                Map.of("id", id, "text", word + FILLER, "readers", readable ? List.of("user:" + READER) : List.of()));
    }

    private static String word() {
        return ThreadLocalRandom.current()
                .ints(14, 'a', 'z' + 1)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }
}
