package dev.freshet.benchmarks;

import dev.freshet.client.Api;
import dev.freshet.client.CommandFailure;
import dev.freshet.client.Corpus;
import dev.freshet.concurrent.Resources;
import dev.freshet.concurrent.Threads;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A large index, filled through a quick embedding endpoint: how filling scales, and search, recall, load and recovery. */
final class ScaleBench {
    private static final int SEARCHES = 400;
    private static final int RECALL_QUERIES = 100;
    private static final int CLIENTS = 32;

    private final Corpus real;
    private final int documents;
    private final Duration loadTime;
    private final Consumer<Measure> report;
    private final AtomicInteger sent;

    ScaleBench(Corpus real, int documents, Duration loadTime, Consumer<Measure> report) {
        this.real = real;
        this.documents = documents;
        this.loadTime = loadTime;
        this.report = report;
        this.sent = new AtomicInteger(documents);
    }

    void run() {
        try (Resources resources = new Resources()) {
            BareModel model = resources.add(new BareModel());
            MadeUpCorpus corpus = new MadeUpCorpus(real, model);
            Instance instance = resources.add(new Instance(Map.of(
                    "embedding",
                            resources.add(new QuickEmbeddings(corpus, model)).settings(),
                    "chunker", Map.of("max-tokens", 512),
                    "rate-limit", IndexingBench.NO_RATE_LIMIT)));
            instance.start();
            Api admin = instance.admin();
            fill(instance, corpus);
            Searches searches = new Searches(readerOf(MadeUpCorpus.GROUPS / 2, admin), real.queries());
            Timing.repeat(1, Timing.times(SEARCHES), searches::search);
            searches.take();
            Timing.repeat(1, Timing.times(SEARCHES), searches::search);
            report.accept(Measure.ofLatencies(
                    "hybrid search at that size, for a reader of half", "p95 25 ms", searches.take()));
            IntStream.of(MadeUpCorpus.GROUPS, MadeUpCorpus.GROUPS / 2, 1)
                    .forEach(groups -> recall(groups, admin, corpus, model));
            searchDuringBackfill(admin, corpus, searches);
            changeDuringBackfill(admin, corpus);
            load(admin, corpus, searches);
            report.accept(instance.peakMemory("peak resident memory at that size"));
            admin.pushAll(corpus.documents(sent.get(), sent.get() + 100));
            instance.kill();
            report.accept(
                    Measure.of("hard kill to ready at that size", "30 s", "%.1f s", Measure.seconds(instance.start())));
        }
    }

    /** The whole is the first tenth and the rest, one after the other. */
    private void fill(Instance instance, MadeUpCorpus corpus) {
        Api admin = instance.admin();
        Duration tenth = timeToIndex(corpus.documents(0, documents / 10), admin);
        Duration all = tenth.plus(timeToIndex(corpus.documents(documents / 10, documents), admin));
        long chunks = admin.get("status").path("chunks").asLong();
        report.accept(Measure.of(
                "ten times the documents",
                "12 times",
                "%.0f s for %,d, %.0f s for %,d (%,d chunks): %.1f times",
                Measure.seconds(tenth),
                documents / 10,
                Measure.seconds(all),
                documents,
                chunks,
                Measure.seconds(all) / Measure.seconds(tenth)));
        report.accept(Measure.of(
                "bytes on disk for each chunk",
                "",
                "Kafka %,d, of which embedded %,d; state %,d; Lucene %,d",
                instance.bytesOf("kafka") / chunks,
                instance.bytesOf("kafka/freshet.embedded") / chunks,
                instance.bytesOf("state") / chunks,
                instance.bytesOf("index") / chunks));
    }

    private static Duration timeToIndex(List<MadeUpCorpus.Document> documents, Api admin) {
        return Timing.of(() -> admin.pushAll(documents), Duration.ofMillis(250), admin::isIdle);
    }

    private void recall(int groups, Api admin, MadeUpCorpus corpus, BareModel model) {
        Api reader = readerOf(groups, admin);
        List<String> queries = real.queries().stream().limit(RECALL_QUERIES).toList();
        List<Set<String>> exact = corpus.nearest(
                queries.stream().map(model::embedQuery).toList(),
                documents,
                id -> id % MadeUpCorpus.GROUPS < groups,
                10);
        double recall = IntStream.range(0, queries.size())
                .mapToDouble(i -> reader.post(
                                        "search",
                                        Map.of(
                                                "query",
                                                queries.get(i),
                                                "mode",
                                                "vector",
                                                "limit",
                                                10,
                                                "inferFilters",
                                                false))
                                .path("results")
                                .valueStream()
                                .filter(result ->
                                        exact.get(i).contains(result.path("id").asString()))
                                .count()
                        / (double) exact.get(i).size())
                .average()
                .orElseThrow();
        report.accept(Measure.of("vector recall@10, for a reader of " + groups + "%", "0.97", "%.3f", recall));
    }

    private void searchDuringBackfill(Api admin, MadeUpCorpus corpus, Searches searches) {
        CompletableFuture<Duration> backfill = Timing.inBackground(() -> timeToIndex(further(corpus), admin));
        searches.until(backfill);
        backfill.join();
        report.accept(
                Measure.ofLatencies("hybrid search at that size, during a backfill", "p95 100 ms", searches.take()));
    }

    private void changeDuringBackfill(Api admin, MadeUpCorpus corpus) {
        Probes probes = new Probes(admin);
        CompletableFuture<Duration> backfill =
                Timing.inBackground(() -> Timing.of(() -> admin.pushAll(further(corpus))));
        probes.during("a backfill with a quick model flows in", () -> !backfill.isDone())
                .forEach(report);
        backfill.join();
        admin.awaitIdle();
    }

    /** A twentieth more, none of which has been sent before. */
    private List<MadeUpCorpus.Document> further(MadeUpCorpus corpus) {
        int from = sent.getAndAdd(documents / 20);
        return corpus.documents(from, from + documents / 20);
    }

    private void load(Api admin, MadeUpCorpus corpus, Searches searches) {
        Instant end = Instant.now().plus(loadTime);
        BooleanSupplier going = () -> Instant.now().isBefore(end);
        AtomicInteger errors = new AtomicInteger();
        AtomicInteger edits = new AtomicInteger();
        Runnable edit = counting(errors, () -> {
            int id = ThreadLocalRandom.current().nextInt(documents);
            MadeUpCorpus.Document old = corpus.documents(id, id + 1).get(0);
            admin.post(
                    "documents",
                    Map.of(
                            "id",
                            old.id(),
                            "text",
                            old.text() + "\n\nEdit " + edits.incrementAndGet() + ".",
                            "readers",
                            old.readers()));
            Threads.pause(Duration.ofMillis(100));
        });
        CompletableFuture<Duration> editing = Timing.inBackground(() -> Timing.of(() -> Timing.repeat(1, going, edit)));
        Timing.repeat(CLIENTS, going, counting(errors, searches::search));
        editing.join();
        List<Duration> times = searches.take();
        report.accept(Measure.of(
                CLIENTS + " clients for " + loadTime.toSeconds() + " s during edits",
                "no error",
                "%d errors, %.0f searches a second, %d edits; %s",
                errors.get(),
                times.size() / Measure.seconds(loadTime),
                edits.get(),
                Measure.ofLatencies("", "", times).value()));
    }

    private static Runnable counting(AtomicInteger errors, Runnable request) {
        return () -> {
            try {
                request.run();
            } catch (CommandFailure e) {
                errors.incrementAndGet();
            }
        };
    }

    private static Api readerOf(int groups, Api admin) {
        return admin.asNew(
                "reader" + groups + "@example.com",
                IntStream.range(0, groups).mapToObj(group -> "g" + group).toList());
    }
}
