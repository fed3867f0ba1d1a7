package dev.freshet.kafka.cluster;

import static java.util.Objects.requireNonNull;

import dev.freshet.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.core.KafkaTemplate;

/** One process's connection to one installation's topics. Thread-safe. */
public final class Cluster implements AutoCloseable {
    private final ClusterSettings settings;
    private final Clients clients;
    private final Admin admin;
    private final KafkaTemplate<String, byte[]> template;
    private final TopicLayout layout;

    private Cluster(ClusterSettings settings, Clients clients, Admin admin, TopicLayout layout) {
        this.settings = settings;
        this.clients = clients;
        this.admin = admin;
        this.layout = layout;
        this.template = new KafkaTemplate<>(clients.producers());
        // Spring's default listener logs the record of a failed send, and records hold documents.
        template.setProducerListener(null);
    }

    /** Creates the topics that are missing, with {@code defaultPartitions} unless the settings give a count. */
    public static Cluster connect(ClusterSettings settings, int defaultPartitions) {
        Clients clients = new Clients(settings.client());
        Admin admin = clients.admin();
        try {
            return new Cluster(settings, clients, admin, TopicLayout.ensure(admin, settings, defaultPartitions));
        } catch (RuntimeException e) {
            admin.close(Duration.ZERO);
            throw e;
        }
    }

    public ClusterSettings settings() {
        return settings;
    }

    public Topics topics() {
        return settings.topics();
    }

    public Clients clients() {
        return clients;
    }

    public Admin admin() {
        return admin;
    }

    public TopicLayout layout() {
        return layout;
    }

    /** The partition count of every topic that is placed by document or by source. */
    public int partitions() {
        return layout.partitions();
    }

    public List<TopicPartition> partitionsOf(String topic) {
        return IntStream.range(0, partitions())
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
    }

    /** Writes outside any transaction. Records sent to one partition keep their order. Gives the record's offset. */
    public CompletableFuture<Long> send(String topic, int partition, String key, byte @Nullable [] value) {
        try {
            return template.send(topic, partition, key, value)
                    .thenApply(sent -> sent.getRecordMetadata().offset());
        } catch (org.springframework.kafka.KafkaException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    /** High watermarks, which count open transactions too: work that they hide is still work. */
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(partition, OffsetSpec.latest()));
        Map<TopicPartition, Long> ends = new HashMap<>();
        Futures.get(admin.listOffsets(request).all()).forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    /** The offset of the first record from some time on, or the end if there is none. */
    public long offsetAt(TopicPartition partition, Instant time) {
        long end = endOffset(partition);
        long first = Futures.get(admin.listOffsets(Map.of(partition, OffsetSpec.forTimestamp(time.toEpochMilli())))
                        .partitionResult(partition))
                .offset();
        return first < 0 ? end : first;
    }

    public long endOffset(TopicPartition partition) {
        return requireNonNull(endOffsets(List.of(partition)).get(partition));
    }

    @Override
    public void close() {
        template.getProducerFactory().reset();
        admin.close(Duration.ZERO);
    }
}
