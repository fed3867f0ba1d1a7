package dev.freshet.app.bench;

import dev.freshet.app.client.Api;
import dev.freshet.backbone.concurrent.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Small changes, each timed until a reader's keyword search shows it. */
final class Probes {
    private static final String READER = "reader@example.com";
    private static final String FILLER =
            " The rest of this page is about as long as an ordinary paragraph of a handbook.".repeat(6);

    private final Api admin;
    private final Api reader;
    private final String tokenId;
    private final Map<String, List<Duration>> times = new LinkedHashMap<>();

    Probes(Api api) {
        admin = api.in("bench-probes");
        JsonNode token = admin.post("tokens", Map.of("user", READER));
        reader = admin.as(token.path("token").asString());
        tokenId = token.path("id").asString();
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
    List<Measure> take(String phase) {
        List<Measure> measures = new ArrayList<>();
        times.forEach((kind, samples) -> measures.add(Measure.ofLatencies(kind + ", " + phase, samples)));
        times.clear();
        return measures;
    }

    void finish() {
        admin.delete("tokens/" + tokenId);
    }

    private void time(String kind, Runnable change, String word, boolean found) {
        // Starting right after the last change was seen would lock every probe to the stages' commit rhythm.
        Threads.pause(Duration.ofMillis(ThreadLocalRandom.current().nextInt(100)));
        times.computeIfAbsent(kind, unused -> new ArrayList<>())
                .add(Timing.of(
                        change,
                        Duration.ofMillis(10),
                        () -> reader.post("search", Map.of("query", word, "mode", "keyword"))
                                        .path("results")
                                        .isEmpty()
                                != found));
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
