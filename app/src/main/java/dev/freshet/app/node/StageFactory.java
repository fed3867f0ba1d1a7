package dev.freshet.app.node;

import static java.util.Objects.requireNonNull;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.app.data.DiskSpace;
import dev.freshet.chunker.ChunkerTopology;
import dev.freshet.chunker.DocumentSize;
import dev.freshet.chunker.split.Chunker;
import dev.freshet.chunker.split.Chunkers;
import dev.freshet.concurrent.Resources;
import dev.freshet.concurrent.Threads;
import dev.freshet.embedder.EmbedderTopology;
import dev.freshet.embedder.EmbeddingWorkers;
import dev.freshet.index.Tagger;
import dev.freshet.index.sink.IndexSink;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.stream.StageDefinition;
import dev.freshet.kafka.stream.StreamStage;
import dev.freshet.models.TokenCounters;
import dev.freshet.schemas.avro.Generation;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.Topology;

/** Starts one stage of one generation, with all that it needs around it. */
record StageFactory(
        KafkaConnection connection,
        StreamStage.Host host,
        Indexes indexes,
        Models models,
        DiskSpace disk,
        MeterRegistry meters) {

    /**
     * A stage that has been started.
     *
     * @param alive false once it must be replaced
     * @param working false until it has taken up its work
     */
    record Started(Resources resources, BooleanSupplier alive, BooleanSupplier working) {}

    Started start(Role role, Stage stage, Generation generation) {
        Resources resources = new Resources();
        try {
            return switch (role) {
                case CHUNKER -> chunker(stage, generation, resources);
                case EMBEDDER -> embedder(stage, generation, resources);
                case SINK -> sink(stage, generation, resources);
                case CONNECTORS, QUERY -> throw new IllegalArgumentException(role + " belongs to no generation");
            };
        } catch (RuntimeException e) {
            resources.close();
            throw e;
        }
    }

    private Started chunker(Stage stage, Generation generation, Resources resources) {
        StageDefinition definition =
                define(stage, connection.cluster().topics().chunks(generation.getLineage()), resources);
        Map<DocumentSize, ExecutorService> splitting = new EnumMap<>(DocumentSize.class);
        for (DocumentSize size : DocumentSize.values()) {
            splitting.put(
                    size,
                    Executors.newFixedThreadPool(
                            2,
                            size == DocumentSize.SMALL
                                    ? Threads.daemon("splitting")
                                    : Threads.lowPriority("splitting")));
        }
        ExecutorService pacing = Executors.newCachedThreadPool(Threads.daemon("pacing"));
        resources.add(() -> splitting.values().forEach(Threads::stop));
        resources.add(() -> Threads.stop(pacing));
        Chunker chunker = Chunkers.create(generation.getChunker(), TokenCounters.of(generation.getEmbedding()));
        ChunkerTopology.Offload offload =
                new ChunkerTopology.Offload(size -> requireNonNull(splitting.get(size)), pacing, pacerOf(generation));
        return stream(definition, ChunkerTopology.build(definition, chunker, offload), resources);
    }

    private Started embedder(Stage stage, Generation generation, Resources resources) {
        StageDefinition definition =
                define(stage, connection.cluster().topics().embedded(generation.getLineage()), resources);
        EmbeddingWorkers workers = resources.add(
                new EmbeddingWorkers(models.of(generation), definition.input(), pacerOf(generation), meters));
        return stream(definition, EmbedderTopology.build(definition, workers), resources);
    }

    private Started sink(Stage stage, Generation generation, Resources resources) {
        IndexSink sink = resources.add(new IndexSink(
                connection.cluster(),
                connection.tables(),
                stage,
                indexes.of(generation),
                Tagger.of(generation),
                host.id(),
                !Indexes.isLocal(generation),
                meters));
        return new Started(resources, () -> true, sink::hasResumed);
    }

    private StageDefinition define(Stage stage, String output, Resources resources) {
        KafkaLog input = resources.add(new KafkaLog(connection.cluster(), stage.input()));
        return StageDefinition.of(stage, output, connection.cluster(), connection.tables(), input);
    }

    private Pacer pacerOf(Generation generation) {
        return Pacer.ofChunks(
                connection.cluster(),
                connection.tables().catalogs(),
                connection.progress(),
                generation.getLineage(),
                disk::isFull);
    }

    private Started stream(StageDefinition definition, Topology topology, Resources resources) {
        StreamStage stream = resources.add(new StreamStage(connection.cluster(), definition, topology, host));
        return new Started(resources, stream::isAlive, stream::isRunning);
    }
}
