package dev.freshet.chunker;

import dev.freshet.chunker.split.Chunker;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.stream.StageDefinition;
import dev.freshet.kafka.stream.StageTopology;
import dev.freshet.schemas.Codec;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;

/** Splits each document, and writes only what differs from the chunks that it had: upserts, tombstones, and then a head. */
public final class ChunkerTopology {
    private ChunkerTopology() {}

    /**
     * Where large documents are handled.
     *
     * @param splitting runs the chunker
     * @param pacing waits for the pacer, for every partition at once, on threads that no split can occupy
     */
    public record Offload(Function<DocumentSize, Executor> splitting, Executor pacing, Pacer pacer) {}

    public static Topology build(StageDefinition definition, Chunker chunker, Offload offload) {
        ChunkPlanner planner = new ChunkPlanner(chunker);
        return StageTopology.build(
                definition,
                task -> new ChunkerLogic(task, planner, definition.input(), offload),
                StageTopology.onDisk(EmittedChunks.CHUNK_STORE, Serdes.ByteArray()),
                StageTopology.onDisk(EmittedChunks.DOCUMENT_STORE, Serdes.ByteArray()),
                StageTopology.inMemory(DeferredDocuments.STORE, Codec.DEFERRED_DOCUMENT));
    }
}
