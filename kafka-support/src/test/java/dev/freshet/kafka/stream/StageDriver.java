package dev.freshet.kafka.stream;

import static org.awaitility.Awaitility.await;

import dev.freshet.kafka.cluster.Bookmarks;
import dev.freshet.kafka.cluster.Log;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Redo;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.SortedSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;

/** Runs a stage's topology without a broker, over one partition, and remembers its input as a topic would. */
public final class StageDriver implements AutoCloseable, Log {
    public static final Topics TOPICS = new Topics("test");

    private static final String OUTPUT = "test.output";

    private final NavigableMap<Long, LogRecord> input = new ConcurrentSkipListMap<>();
    private final Map<String, Redo> redos = new ConcurrentHashMap<>();
    private final StageDefinition definition;

    private final TopologyTestDriver driver;
    private final Map<String, Failure> failures = new HashMap<>();
    private Backlog backlog;
    private long nextOffset;

    public StageDriver(Stage stage, Path stateFolder, Function<StageDefinition, Topology> topologies) {
        this.definition =
                new StageDefinition(stage, OUTPUT, TOPICS, 1, this, new Bookmarks("topic", Duration.ofDays(7)), redos);

        Properties properties = new Properties();
        properties.put(StreamsConfig.STATE_DIR_CONFIG, stateFolder.toString());
        this.driver = new TopologyTestDriver(topologies.apply(definition), properties);
    }

    public void pipe(String key, byte[] value) {
        LogRecord entry = new LogRecord(key, value, nextOffset++, System.currentTimeMillis());
        input.put(entry.offset(), entry);
        driver.createInputTopic(definition.stage().input(), new StringSerializer(), new ByteArraySerializer())
                .pipeInput(key, value, entry.timestamp());
    }

    /** Lets the punctuator run once. */
    public void tick() {
        driver.advanceWallClockTime(Duration.ofSeconds(5));
    }

    /** The chunks that have been written since the last call, without heads. A tombstone has a null value. */
    public List<KeyValue<String, Chunk>> output() {
        return records().stream()
                .filter(record -> !ChunkKey.parse(record.key).isHead())
                .map(record ->
                        KeyValue.pair(record.key, record.value == null ? null : Codec.CHUNK.decode(record.value)))
                .toList();
    }

    /** All that has been written since the last call of this or of {@link #output}. */
    public List<KeyValue<String, byte[]>> records() {
        return driver.createOutputTopic(OUTPUT, new StringDeserializer(), new ByteArrayDeserializer())
                .readKeyValuesToList();
    }

    public Collection<Failure> failures() {
        read(TOPICS.failures(), Codec.FAILURE)
                .forEach(record -> failures.compute(record.key, (key, old) -> record.value));
        return List.copyOf(failures.values());
    }

    public List<KeyValue<String, Failure>> deadLetters() {
        return read(TOPICS.deadLetters(), Codec.FAILURE);
    }

    public Backlog backlog() {
        read(TOPICS.backlogs(), Codec.BACKLOG).forEach(record -> backlog = record.value);
        return backlog;
    }

    /** Asks for keys to be processed again, and returns when they have been. */
    public void redo(List<String> keys, List<String> outputKeys) {
        String id = UUID.randomUUID().toString();
        redos.put(id, new Redo(definition.stage().name(), 0, keys, outputKeys));
        tickUntil(() -> !read(TOPICS.redos(), Codec.REDO).isEmpty());
        redos.remove(id);
    }

    public void tickUntil(BooleanSupplier condition) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(60))
                .until(() -> {
                    tick();
                    return condition.getAsBoolean();
                });
    }

    private <T extends SpecificRecord> List<KeyValue<String, T>> read(String topic, Codec<T> codec) {
        return driver.createOutputTopic(topic, new StringDeserializer(), codec.deserializer())
                .readKeyValuesToList();
    }

    @Override
    public void scan(int partition, long from, Consumer<LogRecord> visitor) {
        input.tailMap(from).values().forEach(visitor);
    }

    @Override
    public Map<Long, LogRecord> read(int partition, SortedSet<Long> offsets) {
        return offsets.stream().filter(input::containsKey).collect(Collectors.toMap(offset -> offset, input::get));
    }

    @Override
    public void close() {
        driver.close();
    }
}
