package dev.freshet.embedder;

import dev.freshet.kafka.stream.StageDefinition;
import dev.freshet.kafka.stream.StageTopology;
import dev.freshet.schemas.Codec;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;

/**
 * Passes every chunk and tombstone on at once. A passage whose vector is known carries it. A new one goes without, so
 * that keyword search finds it, and goes again when the {@link EmbeddingWorkers} have its vector.
 */
public final class EmbedderTopology {
    private EmbedderTopology() {}

    public static Topology build(StageDefinition definition, EmbeddingWorkers workers) {
        return StageTopology.build(
                definition,
                task -> new EmbedderLogic(task, workers),
                StageTopology.onDisk(EmbedderLogic.VECTOR_STORE, Codec.VECTOR),
                StageTopology.onDisk(EmbedderLogic.TEXT_SEGMENT_STORE, Serdes.Boolean()),
                StageTopology.onDisk(EmbedderLogic.PENDING_STORE, Codec.PENDING_EMBEDDING));
    }
}
