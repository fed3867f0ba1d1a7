package dev.freshet.benchmarks;

import dev.freshet.client.Api;
import dev.freshet.client.Corpus;
import dev.freshet.models.EmbeddingInput;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** One instance with the defaults and the built-in model: its start, first indexing, replay, rest and freshness. */
record IndexingBench(Corpus corpus, Consumer<Measure> report) {
    /** The bare model and the library are timed on every so-manieth document. */
    private static final int SAMPLE_STEP = 4;

    private static final int CYCLES = 40;
    private static final int LARGE_DOCUMENT_CHARS = 5_000_000;
    private static final Duration REST = Duration.ofSeconds(20);

    /** The probes search far more often than a person may. */
    static final Map<String, ?> NO_RATE_LIMIT = Map.of("per-minute", 10_000_000);

    void run() {
        try (Instance instance = new Instance(Map.of("rate-limit", NO_RATE_LIMIT))) {
            report.accept(Measure.of("up to ready, first start", "10 s", "%.1f s", Measure.seconds(instance.start())));
            Api api = instance.admin();
            Duration indexing = index(api);
            // Unlike a ratio of two timings, this holds on a machine whose speed drifts.
            double inModel = Measure.seconds(instance.timeInModel())
                    / Measure.seconds(indexing)
                    / Runtime.getRuntime().availableProcessors();
            report.accept(Measure.of(
                    "share of all cores that the model had meanwhile",
                    "",
                    inModel == 0 ? "not known on this system" : "%.0f%%",
                    100 * inModel));
            Duration replay = Timing.of(() -> api.post("rebuild", Map.of()), Duration.ofMillis(100), api::isIdle);
            api.post("rebuild", Map.of("action", "drop"));
            report.accept(Measure.of(
                    "replay into a new index",
                    "20 times",
                    "%.1f s, %.0f times faster",
                    Measure.seconds(replay),
                    Measure.seconds(indexing) / Measure.seconds(replay)));
            compare(api, indexing);
            report.accept(
                    Measure.of("processor use when idle", "5% of a core", "%.1f%%", 100 * instance.loadOver(REST)));
            probe(api);
            report.accept(instance.peakMemory("peak resident memory"));
        }
    }

    private Duration index(Api api) {
        Duration byKeyword = pushAndAwaitKeywords(api);
        Duration all = byKeyword.plus(Timing.of(api::awaitIdle));
        report.accept(Measure.of(
                "first indexing",
                "",
                "%.1f s for %,d documents, %,d chunks",
                Measure.seconds(all),
                corpus.size(),
                api.get("status").path("chunks").asLong()));
        report.accept(Measure.of(
                "all of it searchable by keyword",
                "10%",
                "%.1f s, %.1f%% of that",
                Measure.seconds(byKeyword),
                100 * Measure.seconds(byKeyword) / Measure.seconds(all)));
        return all;
    }

    private Duration pushAndAwaitKeywords(Api api) {
        return Timing.of(
                () -> corpus.pushTo(api),
                Duration.ofMillis(250),
                () -> api.get("status").path("documents").asInt() >= corpus.size());
    }

    /** The instance is idle meanwhile. */
    private void compare(Api api, Duration indexing) {
        List<Corpus.Document> sample = corpus.every(SAMPLE_STEP);
        List<Corpus.Document> warmUp = corpus.every(1 + corpus.size() / 20);
        List<String> inputs = sample.stream()
                .flatMap(document -> inputsOf(api.get("documents", "id", document.id())))
                .toList();
        try (BareModel model = new BareModel()) {
            model.embed(inputs.subList(0, Math.min(20, inputs.size())));
            Duration first = Timing.of(() -> model.embed(inputs));
            double stock = model.tokensIn(sample) / Measure.seconds(StockLibrary.timeToIngest(warmUp, sample));
            // It stands for the limit, so a slow moment of the machine must not lower it.
            Duration best = Collections.min(List.of(first, Timing.of(() -> model.embed(inputs))));
            double bare = model.tokensIn(sample) / Measure.seconds(best);
            double ours = model.tokensIn(corpus.documents()) / Measure.seconds(indexing);
            report.accept(Measure.of(
                    "tokens a second", "", "Freshet %,.0f; bare model %,.0f; LangChain4j %,.0f", ours, bare, stock));
            report.accept(Measure.of("share of the bare model's rate", "90%", "%.0f%%", 100 * ours / bare));
            report.accept(Measure.of("times LangChain4j's rate", "1.3", "%.2f", ours / stock));
        }
    }

    private static Stream<String> inputsOf(JsonNode document) {
        return document.path("chunks")
                .valueStream()
                .map(chunk -> EmbeddingInput.of(
                        document.path("title").asString(),
                        chunk.path("sectionPath")
                                .valueStream()
                                .map(JsonNode::asString)
                                .toList(),
                        chunk.path("text").asString()));
    }

    /** The backfill is the corpus once more, in another workspace, so that the probes do not slow the one that is timed. */
    private void probe(Api api) {
        Probes probes = new Probes(api);
        Searches searches = new Searches(api.asNew("searcher@example.com", List.of()), corpus.queries());
        Timing.repeat(1, Timing.times(5), probes::cycle);
        Timing.repeat(1, Timing.times(300), searches::search);
        probes.take("warming up", "");
        searches.take();
        Timing.repeat(1, Timing.times(CYCLES), probes::cycle);
        probes.take("idle", "p95 250 ms").forEach(report);

        CompletableFuture<Duration> backfill = Timing.inBackground(() -> pushAndAwaitKeywords(api.in("backfill")));
        probeWhile(() -> !backfill.isDone(), probes, searches, "a backfill flows in");
        backfill.join();
        Instant end = Instant.now().plus(REST);
        probeWhile(() -> Instant.now().isBefore(end) && !api.isIdle(), probes, searches, "a backfill is embedded");

        CompletableFuture<Duration> large = Timing.inBackground(() -> pushLargeDocument(api.in("large")));
        probes.during("a large document flows in", () -> !large.isDone()).forEach(report);
        report.accept(Measure.of("that document searchable by keyword", "", "%.1f s", Measure.seconds(large.join())));
    }

    /** Much of the corpus as one document, which is counted only once all of it is in the index. */
    private Duration pushLargeDocument(Api api) {
        StringBuilder text = new StringBuilder();
        corpus.documents().stream()
                .takeWhile(unused -> text.length() < LARGE_DOCUMENT_CHARS)
                .forEach(part -> text.append("# %s\n\n%s\n\n".formatted(part.title(), part.text())));
        return Timing.of(
                () -> api.post("documents", Map.of("id", "large", "text", text.toString())),
                Duration.ofMillis(250),
                () -> api.get("status").path("documents").asInt() > 0);
    }

    private void probeWhile(BooleanSupplier going, Probes probes, Searches searches, String phase) {
        CompletableFuture<List<Measure>> probing = Timing.inBackground(() -> probes.during(phase, going));
        searches.until(probing);
        probing.join().forEach(report);
        report.accept(Measure.ofLatencies("hybrid search while " + phase, "p95 100 ms", searches.take()));
    }
}
