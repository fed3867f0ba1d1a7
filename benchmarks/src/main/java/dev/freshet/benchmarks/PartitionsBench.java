package dev.freshet.benchmarks;

import dev.freshet.broker.EmbeddedBroker;
import dev.freshet.chunker.ChunkerTopology;
import dev.freshet.chunker.split.Chunker;
import dev.freshet.chunker.split.Chunkers;
import dev.freshet.concurrent.Resources;
import dev.freshet.concurrent.Threads;
import dev.freshet.connectors.push.Pushes;
import dev.freshet.embedder.EmbedderTopology;
import dev.freshet.embedder.EmbeddingWorkers;
import dev.freshet.extraction.FileExtractor;
import dev.freshet.index.Tagger;
import dev.freshet.index.sink.IndexSink;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.ClusterSettings;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.stream.StageDefinition;
import dev.freshet.kafka.stream.StreamStage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.models.Embedder;
import dev.freshet.models.EmbedderOptions;
import dev.freshet.models.Embedders;
import dev.freshet.models.TokenCounters;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.EmbeddingSpec;
import dev.freshet.schemas.avro.Generation;
import dev.freshet.schemas.avro.IndexSpec;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.json.JsonMapper;

/**
 * How a first load scales with partitions. A few cores cannot show that with stages that compute, so here they wait:
 * the real stages run in this process, each partition with a sink of its own, on a slow link and a slow index.
 */
record PartitionsBench(Consumer<Measure> report) {
    private static final Duration EACH_WAY = Duration.ofMillis(2);
    private static final int DOCUMENTS_PER_PARTITION = 2000;

    void run() {
        try (Resources resources = new Resources()) {
            Path folder = Files.createTempDirectory("freshet-bench");
            resources.add(() -> FileSystemUtils.deleteRecursively(folder));
            EmbeddedBroker.Address direct = EmbeddedBroker.Address.reserve();
            EmbeddedBroker.Address address = direct.behind(
                    resources.add(new DelayedLink(direct.port(), EACH_WAY)).port());
            resources.add(new EmbeddedBroker(folder.resolve("kafka"), address, Duration.ofSeconds(15)));
            double two = documentsASecond(2, address, folder);
            double eight = documentsASecond(8, address, folder);
            report.accept(Measure.of(
                    "a first load on 8 partitions, against 2",
                    "3 times",
                    "%.0f and %.0f documents a second: %.1f times",
                    eight,
                    two,
                    eight / two));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private double documentsASecond(int partitions, EmbeddedBroker.Address address, Path folder) throws IOException {
        try (Resources resources = new Resources()) {
            ClusterSettings settings = new ClusterSettings(
                    address.clientProperties(),
                    new Topics("bench" + partitions),
                    partitions,
                    null,
                    Duration.ofDays(1),
                    Duration.ofDays(7));
            DelayedIndex index = new DelayedIndex();
            Pushes pushes =
                    startPipeline(resources.add(Cluster.connect(settings, partitions)), index, folder, resources);
            // The first documents wait for the groups to form, the windows to open and the code to be compiled.
            int warmUp = DOCUMENTS_PER_PARTITION * partitions / 4;
            int documents = DOCUMENTS_PER_PARTITION * partitions;
            load(pushes, index, 0, warmUp);
            CompletableFuture<Duration> loading =
                    Timing.inBackground(() -> load(pushes, index, warmUp, warmUp + documents));
            List<Duration> edits = new ArrayList<>();
            while (!loading.isDone()) {
                Threads.pause(Duration.ofMillis(ThreadLocalRandom.current().nextInt(100)));
                edits.add(edit(pushes, index, edits.size()));
            }
            report.accept(Measure.ofLatencies(
                    "a live edit during a first load on " + partitions + " partitions", "p95 500 ms", edits));
            return documents / Measure.seconds(loading.join());
        }
    }

    private static Pushes startPipeline(Cluster cluster, DelayedIndex index, Path folder, Resources resources) {
        QuickEmbeddings endpoint = resources.add(new QuickEmbeddings(QuickEmbeddings::randomVector));
        Generation generation = Generation.newBuilder()
                .setId(1)
                .setLineage(1)
                .setChunker(Chunkers.DEFAULTS)
                .setEmbeddingBuilder(EmbeddingSpec.newBuilder()
                        .setProvider(Embedders.OPENAI)
                        .setModel("quick")
                        .setBaseUrl(endpoint.url()))
                .setIndexBuilder(IndexSpec.newBuilder().setType("delayed").setAnalyserVersion(1))
                .setCreatedAt(Instant.now())
                .build();
        Tables tables = resources.add(new Tables(cluster));
        tables.catalogs()
                .initialise(Catalog.newBuilder()
                        .setRevision(1)
                        .setPartitions(cluster.partitions())
                        .setGenerations(List.of(generation))
                        .setServing(1)
                        .setLastId(1)
                        .build());
        cluster.layout().ensureLineage(1);
        Progress progress = resources.add(new Progress(cluster, tables));
        List<Stage> stages = progress.stagesOf(generation);
        List<StageDefinition> definitions = IntStream.range(0, 2)
                .mapToObj(i -> StageDefinition.of(
                        stages.get(i),
                        stages.get(i + 1).input(),
                        cluster,
                        tables,
                        resources.add(new KafkaLog(cluster, stages.get(i).input()))))
                .toList();
        Pacer chunks = Pacer.ofChunks(cluster, tables.catalogs(), progress, 1, () -> false);
        MeterRegistry meters = new SimpleMeterRegistry();
        Executor threads = task -> Threads.daemon("bench").newThread(task).start();
        StreamStage.Host host = new StreamStage.Host("bench", folder, 1, 0);
        Chunker chunker = Chunkers.create(generation.getChunker(), TokenCounters.of(generation.getEmbedding()));
        resources.add(new StreamStage(
                cluster,
                definitions.get(0),
                ChunkerTopology.build(
                        definitions.get(0), chunker, new ChunkerTopology.Offload(size -> threads, threads, chunks)),
                host));
        Embedder model = resources.add(Embedders.open(generation.getEmbedding(), EmbedderOptions.DEFAULTS));
        EmbeddingWorkers workers =
                resources.add(new EmbeddingWorkers(model, definitions.get(1).input(), chunks, meters));
        resources.add(new StreamStage(
                cluster, definitions.get(1), EmbedderTopology.build(definitions.get(1), workers), host));
        for (int sink = 0; sink < cluster.partitions(); sink++) {
            resources.add(
                    new IndexSink(cluster, tables, stages.get(2), index, Tagger.NONE, "sink" + sink, true, meters));
        }
        return new Pushes(
                cluster,
                Pacer.ofDocuments(cluster, tables.catalogs(), progress, () -> {}),
                resources.add(new FileExtractor()),
                folder);
    }

    /** Until every document has its vector. */
    private static Duration load(Pushes pushes, DelayedIndex index, int from, int to) {
        String lines = IntStream.range(from, to)
                .mapToObj(i -> json("d" + i, "Page " + i + "." + Probes.FILLER))
                .collect(Collectors.joining("\n"));
        return Timing.of(
                () -> send(() -> pushes.pushMany(SourceKey.DEFAULT_WORKSPACE, bytesOf(lines))),
                Duration.ofMillis(50),
                () -> index.vectors() >= to);
    }

    private static Duration edit(Pushes pushes, DelayedIndex index, int number) {
        String text = "Edit " + number + "." + Probes.FILLER;
        CompletableFuture<Void> arrival = index.arrivalOf(text);
        return Timing.of(() -> {
            send(() -> pushes.pushOne(SourceKey.DEFAULT_WORKSPACE, bytesOf(json("edited" + number % 50, text))));
            arrival.join();
        });
    }

    private static String json(String id, String text) {
        return JsonMapper.shared().writeValueAsString(Map.of("id", id, "text", text));
    }

    private static InputStream bytesOf(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }

    private interface Push {
        void run() throws IOException;
    }

    private static void send(Push push) {
        try {
            push.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
