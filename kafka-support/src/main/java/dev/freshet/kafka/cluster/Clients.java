package dev.freshet.kafka.cluster;

import dev.freshet.schemas.Limits;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.ProducerFactory;

/** Makes Kafka clients. Keys are strings and values are bytes, so that a bad record is the reader's to judge. */
public final class Clients {
    /** After a kill, a group or an open transaction holds others up for at most this long. */
    public static final int FAILOVER_MILLIS = 10_000;

    /** A group member's heartbeat thread wakes this often, even when idle. */
    public static final int MEMBER_BACKOFF_MILLIS = 100;

    public static final int HEARTBEAT_MILLIS = 2000;

    private final Map<String, String> configured;

    Clients(Map<String, String> configured) {
        this.configured = configured;
    }

    /** What the user configured, over the defaults that all clients share. */
    public Map<String, Object> common() {
        return with(Map.of());
    }

    Admin admin() {
        return Admin.create(with(Map.of(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 10_000,
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000)));
    }

    ProducerFactory<String, byte[]> producers() {
        return new DefaultKafkaProducerFactory<>(producer(), new StringSerializer(), new ByteArraySerializer());
    }

    public Producer<String, byte[]> transactionalProducer(String transactionalId) {
        Map<String, Object> properties = producer();
        properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
        properties.putIfAbsent(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, FAILOVER_MILLIS);
        return new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
    }

    private Map<String, Object> producer() {
        return with(Map.of(
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "lz4",
                ProducerConfig.LINGER_MS_CONFIG,
                1,
                ProducerConfig.BATCH_SIZE_CONFIG,
                128 << 10,
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                Limits.RECORD_BYTES,
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                2L * Limits.RECORD_BYTES,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                15_000,
                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                15_000,
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                30_000));
    }

    /** Belongs to no group. It reads committed records only, as every consumer here does. */
    public Consumer<String, byte[]> consumer() {
        return consumer(Map.of());
    }

    /** For reads that end: a fetch left waiting at the broker would delay the next read, and closing. */
    Consumer<String, byte[]> briefConsumer() {
        return consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10));
    }

    /** A static member: after a kill it takes its own place again, without waiting out its old session. */
    public Consumer<String, byte[]> member(String group, String instanceId) {
        return consumer(Map.of(
                ConsumerConfig.GROUP_ID_CONFIG,
                group,
                ConsumerConfig.RETRY_BACKOFF_MS_CONFIG,
                MEMBER_BACKOFF_MILLIS,
                ConsumerConfig.GROUP_INSTANCE_ID_CONFIG,
                instanceId,
                // A member may read a whole partition between two polls. Heartbeats tell whether it lives.
                ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG,
                (int) Duration.ofHours(1).toMillis()));
    }

    private Consumer<String, byte[]> consumer(Map<String, Object> own) {
        Map<String, Object> properties = with(Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                "read_committed",
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                false,
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest",
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                false,
                ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                15_000,
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                FAILOVER_MILLIS,
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                HEARTBEAT_MILLIS));
        properties.putAll(own);
        return new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer());
    }

    private Map<String, Object> with(Map<String, Object> defaults) {
        Map<String, Object> properties = new HashMap<>(defaults);
        properties.put(CommonClientConfigs.RETRY_BACKOFF_MS_CONFIG, 20);
        properties.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        properties.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
        properties.putAll(configured);
        return properties;
    }
}
