package dev.freshet.kafka.stream;

import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Topics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** Builds a stage's topology: one source, one processor, and a sink for each topic that it writes. */
public final class StageTopology {
    static final String OUTPUT = "output";
    static final String FAILURES = "failures";
    static final String DEAD_LETTERS = "dead-letters";
    static final String BACKLOGS = "backlogs";
    static final String REDOS = "redos";

    private static final String SOURCE = "input";
    private static final String PROCESSOR = "stage";

    private StageTopology() {}

    public static Topology build(
            StageDefinition definition, Function<StageTask, StageLogic> logic, StoreBuilder<?>... stores) {
        Topics topics = definition.topics();
        Topology topology = new Topology()
                .addSource(
                        SOURCE,
                        new StringDeserializer(),
                        new ByteArrayDeserializer(),
                        definition.stage().input())
                .addProcessor(PROCESSOR, () -> new StageProcessor(definition, logic), SOURCE)
                .addStateStore(inMemory(StageTask.FAILED_STORE, Serdes.Boolean()), PROCESSOR)
                .addStateStore(inMemory(Reconciliation.BOOKMARK_STORE, Codec.BOOKMARK), PROCESSOR);
        for (StoreBuilder<?> store : stores) {
            topology.addStateStore(store, PROCESSOR);
        }
        StreamPartitioner<String, byte[]> byDocument = (topic, key, value, count) ->
                Optional.of(Set.of(ChunkKey.parse(key).partition(definition.partitions())));
        topology.addSink(
                OUTPUT, definition.output(), new StringSerializer(), new ByteArraySerializer(), byDocument, PROCESSOR);
        Map.of(
                        FAILURES, topics.failures(),
                        DEAD_LETTERS, topics.deadLetters(),
                        BACKLOGS, topics.backlogs(),
                        REDOS, topics.redos())
                .forEach((sink, topic) ->
                        topology.addSink(sink, topic, new StringSerializer(), new ByteArraySerializer(), PROCESSOR));
        return topology;
    }

    /** For state that grows with the corpus. */
    public static <V> StoreBuilder<KeyValueStore<String, V>> onDisk(String name, Serde<V> values) {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.String(), values);
    }

    public static <V> StoreBuilder<KeyValueStore<String, V>> inMemory(String name, Serde<V> values) {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(name), Serdes.String(), values);
    }
}
