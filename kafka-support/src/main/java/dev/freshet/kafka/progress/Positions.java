package dev.freshet.kafka.progress;

import static java.util.Objects.requireNonNull;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.KafkaLog;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Where each stage's consumers stand, from their committed offsets.
 *
 * <p>A stage commits only after a record, so transaction markers and aborted records beyond its last one would look
 * like lag for ever. When an offset rests short of the end, the gap is read to see whether anything is in it.
 */
final class Positions implements AutoCloseable {
    private static final long REST_NANOS = Duration.ofMillis(300).toNanos();

    /** @param position at or beyond {@code committed}, with no record between the two */
    private record Sighting(long committed, long position, long at) {}

    private final Cluster cluster;
    private final Map<String, Sighting> sightings = new ConcurrentHashMap<>();
    private final Map<String, KafkaLog> logs = new ConcurrentHashMap<>();

    Positions(Cluster cluster) {
        this.cluster = cluster;
    }

    /** How many offsets lie between the stage and some targets, in all. */
    long distance(Stage stage, Map<TopicPartition, Long> targets) {
        Map<TopicPartition, OffsetAndMetadata> committed = committed(stage);
        long distance = 0;
        for (Map.Entry<TopicPartition, Long> target : targets.entrySet()) {
            OffsetAndMetadata offset = committed.get(target.getKey());
            long position = position(stage, target.getKey(), offset == null ? 0 : offset.offset(), target.getValue());
            distance += Math.max(0, target.getValue() - position);
        }
        return distance;
    }

    /**
     * Every partition's lag in two round trips, however many there are. The ends are asked for last, so that they hold
     * whatever a stage wrote for the offsets that it was seen to have committed.
     */
    Lags lags(List<Stage> stages) {
        Map<String, ListConsumerGroupOffsetsSpec> groups = new HashMap<>();
        stages.forEach(stage -> groups.put(stage.group(), new ListConsumerGroupOffsetsSpec()));
        Map<String, Map<TopicPartition, OffsetAndMetadata>> committed =
                Futures.get(cluster.admin().listConsumerGroupOffsets(groups).all());
        Map<TopicPartition, Long> unread = cluster.endOffsets(stages.stream()
                .flatMap(stage -> cluster.partitionsOf(stage.input()).stream())
                .toList());
        for (Stage stage : stages) {
            for (TopicPartition partition : cluster.partitionsOf(stage.input())) {
                OffsetAndMetadata offset =
                        requireNonNull(committed.get(stage.group())).get(partition);
                unread.computeIfPresent(
                        partition,
                        (unused, end) -> Math.max(
                                0, end - position(stage, partition, offset == null ? 0 : offset.offset(), end)));
            }
        }
        return new Lags(stages, unread);
    }

    Optional<Instant> oldestUnread(Stage stage) {
        Map<TopicPartition, OffsetAndMetadata> committed = committed(stage);
        return cluster.partitionsOf(stage.input()).stream()
                .flatMap(partition -> logOf(stage)
                        .peek(
                                partition.partition(),
                                committed
                                        .getOrDefault(partition, new OffsetAndMetadata(0))
                                        .offset())
                        .stream())
                .map(entry -> Instant.ofEpochMilli(entry.timestamp()))
                .min(Comparator.naturalOrder());
    }

    private Map<TopicPartition, OffsetAndMetadata> committed(Stage stage) {
        return Futures.get(
                cluster.admin().listConsumerGroupOffsets(stage.group()).partitionsToOffsetAndMetadata());
    }

    private KafkaLog logOf(Stage stage) {
        return logs.computeIfAbsent(stage.input(), topic -> new KafkaLog(cluster, topic));
    }

    private long position(Stage stage, TopicPartition partition, long committed, long target) {
        if (committed >= target) {
            return committed;
        }
        String key = stage.keyFor(partition.partition());
        Sighting last = sightings.get(key);
        if (last == null || last.committed() != committed) {
            sightings.put(key, new Sighting(committed, committed, System.nanoTime()));
            return committed;
        }
        if (last.position() >= target || System.nanoTime() - last.at() < REST_NANOS) {
            return last.position();
        }
        long position = logOf(stage).skipEmptyTail(partition.partition(), last.position());
        sightings.put(key, new Sighting(committed, position, System.nanoTime()));
        return position;
    }

    @Override
    public void close() {
        logs.values().forEach(KafkaLog::close);
    }
}
