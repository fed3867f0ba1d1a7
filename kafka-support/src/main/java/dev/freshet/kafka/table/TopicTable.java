package dev.freshet.kafka.table;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.UndecodableException;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The latest value of each key of a compacted topic. Thread-safe. */
public final class TopicTable<V extends SpecificRecord> extends FollowedTopic {
    private static final Logger log = LoggerFactory.getLogger(TopicTable.class);

    private final Codec<V> codec;
    private final Map<String, V> rows = new ConcurrentHashMap<>();

    TopicTable(Cluster cluster, String topic, Codec<V> codec) {
        super(cluster, topic);
        this.codec = codec;
    }

    @Override
    protected void apply(LogRecord entry) {
        byte[] value = entry.value();
        try {
            rows.compute(entry.key(), (key, old) -> value == null ? null : codec.decode(value));
        } catch (UndecodableException e) {
            // The old value may grant what the new one withdrew.
            rows.remove(entry.key());
            log.warn("Ignoring offset {} of {}: {}", entry.offset(), partition.topic(), e.getMessage());
        }
    }

    public Optional<V> get(String key) {
        return Optional.ofNullable(rows.get(key));
    }

    /** A live view. */
    public Map<String, V> rows() {
        return Collections.unmodifiableMap(rows);
    }

    /** Returns once Kafka has the value, or with null the deletion. This table shows it a moment later. */
    public long send(String key, @Nullable V value) {
        return Futures.get(cluster.send(partition.topic(), 0, key, value == null ? null : codec.encode(value)));
    }

    /** As {@link #send}, but returns only once this table shows it. */
    public void put(String key, @Nullable V value) {
        awaitPosition(send(key, value) + 1);
    }
}
