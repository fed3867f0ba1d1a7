package dev.freshet.kafka.stream;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.cluster.Bookmarks;
import dev.freshet.kafka.cluster.Clients;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.progress.Stage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running Kafka Streams application. */
public final class StreamStage implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(StreamStage.class);

    /** A stage commits whenever it runs out of input. A shorter interval would only cut slices in two. */
    private static final int COMMIT_MILLIS = 1000;

    /** A waiting thread notices no sooner than this that a tick is due. */
    private static final int POLL_MILLIS = 100;

    private static final Duration MARK_INTERVAL = Duration.ofMinutes(1);

    /**
     * What this process brings to a stage.
     *
     * @param id the same at every start, and different from every other process's
     */
    public record Host(String id, Path stateFolder, int threads, int standbyReplicas) {}

    private final KafkaStreams streams;
    private final LocalState localState;
    private final Bookmarks bookmarks;
    private final Loop marking;

    public StreamStage(Cluster cluster, StageDefinition definition, Topology topology, Host host) {
        bookmarks = definition.bookmarks();
        localState = new LocalState(definition.stage(), host.stateFolder());
        localState.deleteUnlessTrusted(bookmarks);
        streams = new KafkaStreams(topology, new StreamsConfig(properties(cluster, definition.stage(), host)));
        streams.setUncaughtExceptionHandler(error -> {
            log.warn("{} lost a thread, and starts another", definition.stage().name(), error);
            return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;
        });

        streams.start();
        marking = new Loop(definition.stage().name() + "-state", this::markLocalState).start();
    }

    private static Map<String, Object> properties(Cluster cluster, Stage stage, Host host) {
        Map<String, Object> properties = new HashMap<>();
        properties.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, COMMIT_MILLIS);
        properties.put(StreamsConfig.POLL_MS_CONFIG, POLL_MILLIS);
        properties.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        properties.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
        properties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, Clients.FAILOVER_MILLIS);
        properties.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, Clients.FAILOVER_MILLIS);
        properties.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, Clients.HEARTBEAT_MILLIS);
        properties.putAll(cluster.clients().common());
        properties.put(
                StreamsConfig.consumerPrefix(ConsumerConfig.RETRY_BACKOFF_MS_CONFIG), Clients.MEMBER_BACKOFF_MILLIS);
        Object configured = properties.get(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG);
        properties.put(
                StreamsConfig.mainConsumerPrefix(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG),
                (configured == null ? "" : configured + ",") + LastFetched.class.getName());
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, stage.group());
        properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        properties.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG), host.id());
        properties.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, host.threads());
        properties.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, host.standbyReplicas());
        properties.put(StreamsConfig.STATE_DIR_CONFIG, host.stateFolder().toString());
        properties.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, SharedRocksDbMemory.class);
        properties.put(
                StreamsConfig.REPLICATION_FACTOR_CONFIG,
                requireNonNullElse(cluster.settings().replication(), -1));
        // With one input there is nothing to wait for in order to keep timestamps in order.
        properties.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, -1);
        properties.put(
                StreamsConfig.topicPrefix(TopicConfig.DELETE_RETENTION_MS_CONFIG),
                String.valueOf(cluster.settings().tombstoneRetention().toMillis()));
        return properties;
    }

    private Duration markLocalState() {
        if (isRunning()) {
            localState.markCurrent(bookmarks);
        }
        return Collections.min(
                List.of(MARK_INTERVAL, bookmarks.tombstoneRetention().dividedBy(10)));
    }

    public static void deleteLocalState(Stage stage, Host host) {
        new LocalState(stage, host.stateFolder()).delete();
    }

    public boolean isRunning() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    /** False once it has stopped for good, and must be replaced. */
    public boolean isAlive() {
        return !streams.state().hasCompletedShutdown();
    }

    /** Leaves the group, so that other processes take its partitions at once. */
    @Override
    public void close() {
        marking.finish();
        streams.close(CloseOptions.timeout(Duration.ofSeconds(10))
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
}
