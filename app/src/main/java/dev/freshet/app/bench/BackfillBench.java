package dev.freshet.app.bench;

import dev.freshet.app.client.Api;
import dev.freshet.backbone.concurrent.Threads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Freshness when idle and during a corpus's first indexing, the time of that indexing, and the time of a replay. */
public final class BackfillBench {
    private static final int WARM_UP_CYCLES = 5;
    private static final int CYCLES = 40;

    private BackfillBench() {}

    /** @param corpus in BEIR's layout: {@code _id}, {@code title} and {@code text} */
    public static void run(Api instance, Path corpus, Consumer<Measure> report) {
        Api api = instance.in("bench-corpus");
        JsonMapper json = new JsonMapper();
        List<JsonNode> documents = JsonLines.read(corpus);
        String body = documents.stream()
                .map(document -> json.writeValueAsString(Map.of(
                        "id",
                        document.path("_id").asString(""),
                        "title",
                        document.path("title").asString(""),
                        "text",
                        document.path("text").asString(""))))
                .collect(Collectors.joining("\n"));

        Probes probes = new Probes(api);
        IntStream.range(0, WARM_UP_CYCLES).forEach(cycle -> probes.cycle());
        probes.take("warming up");
        IntStream.range(0, CYCLES).forEach(cycle -> probes.cycle());
        probes.take("idle").forEach(report);

        long began = System.nanoTime();
        CompletableFuture<Duration> searchable = CompletableFuture.supplyAsync(
                () -> Timing.of(
                        () -> api.upload("documents", "application/x-ndjson", body),
                        Duration.ofMillis(100),
                        () -> api.get("status").path("documents").asInt() >= documents.size()),
                work -> Threads.daemon("backfill").newThread(work).start());
        while (!searchable.isDone()) {
            probes.cycle();
        }
        probes.take("while the corpus flows in").forEach(report);
        report.accept(new Measure("corpus searchable by keyword", Measure.seconds(searchable.join())));
        for (int cycle = 0;
                cycle < CYCLES && api.get("status").path("pendingEmbeddings").asInt() > 0;
                cycle++) {
            probes.cycle();
        }
        probes.take("while the corpus is embedded").forEach(report);
        probes.finish();
        Timing.of(
                () -> {},
                Duration.ofSeconds(1),
                () -> api.get("status").path("idle").asBoolean());
        Duration indexing = Duration.ofNanos(System.nanoTime() - began);
        long chunks = api.get("status").path("chunks").asLong();
        report.accept(new Measure(
                "first indexing",
                "%s for %d documents, %d chunks".formatted(Measure.seconds(indexing), documents.size(), chunks)));

        Duration replay = Timing.untilIdle(api, () -> api.post("rebuild", Map.of()));
        api.post("rebuild", Map.of("action", "drop"));
        report.accept(new Measure(
                "replay into a new index",
                Measure.seconds(replay) + ", " + indexing.toMillis() / replay.toMillis() + " times faster"));
    }
}
