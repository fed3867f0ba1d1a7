package dev.freshet.query.operations;

import static java.util.Objects.requireNonNull;

import dev.freshet.backbone.config.Spelling;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Generation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Shows the topics and their records, decoded. It reads past all readers, so it is for admins only. Thread-safe. */
public final class TopicBrowser {
    public static final int MAX_RECORDS = 1000;

    /**
     * @param offsets written so far, which counts transaction markers and records that were compacted away
     * @param bytes on one replica, or null if the broker does not tell
     */
    public record Topic(
            String name,
            int partitions,
            long offsets,
            @Nullable Long bytes) {}

    /** @param value null for a tombstone */
    public record Shown(
            String topic,
            int partition,
            long offset,
            Instant timestamp,
            String key,
            @Nullable Object value) {}

    /** @param next the offsets, by partition, from which to go on */
    public record RecordPage(List<Shown> records, List<Long> next) {}

    private final Cluster cluster;
    private final Catalogs catalogs;

    public TopicBrowser(Cluster cluster, Catalogs catalogs) {
        this.cluster = cluster;
        this.catalogs = catalogs;
    }

    public List<Topic> list() {
        Map<String, TopicDescription> topics = describe(names());
        Map<TopicPartition, Long> ends = cluster.endOffsets(topics.values().stream()
                .flatMap(topic -> partitionsOf(topic).stream())
                .toList());
        Map<TopicPartition, Long> sizes = sizes();
        return topics.values().stream()
                .map(topic -> new Topic(
                        topic.name(),
                        topic.partitions().size(),
                        sum(ends, topic),
                        sizes.isEmpty() ? null : sum(sizes, topic)))
                .sorted(Comparator.comparing(Topic::name))
                .toList();
    }

    /** The last records of a topic or, given the offsets of an earlier page, those that have come since. */
    public RecordPage tail(String name, int limit, List<Long> from) {
        Set<String> names = names();
        String topic = names.contains(name) ? name : cluster.topics().name(name);
        if (!names.contains(topic)) {
            throw new Refusal(
                    Refusal.Reason.NOT_FOUND,
                    "There is no such topic" + Spelling.suggestion(Limits.cut(topic, 300), names));
        }
        List<Shown> records = new ArrayList<>();
        List<Long> next = new ArrayList<>();
        try (KafkaLog log = new KafkaLog(cluster, topic)) {
            for (TopicPartition place :
                    partitionsOf(requireNonNull(describe(Set.of(topic)).get(topic)))) {
                int partition = place.partition();
                long end = cluster.endOffset(place);
                // Transaction markers take up to every second offset.
                long start = Math.max(partition < from.size() ? from.get(partition) : 0, end - 3L * limit);
                log.scan(partition, Math.max(0, start), entry -> {
                    if (entry.offset() < end) {
                        records.add(show(topic, partition, entry));
                    }
                });
                next.add(end);
            }
        }
        records.sort(Comparator.comparing(Shown::timestamp));
        return new RecordPage(List.copyOf(records.subList(Math.max(0, records.size() - limit), records.size())), next);
    }

    /** The latest record of each of a document's keys, in the three topics of the serving generation. */
    public List<Shown> trace(DocumentKey document) {
        int lineage = catalogs.serving().getLineage();
        int partition = document.partition(cluster.partitions());
        String key = document.toString();
        String hash = document.hash();
        List<Shown> trace = new ArrayList<>();
        for (String topic : List.of(
                cluster.topics().documents(),
                cluster.topics().chunks(lineage),
                cluster.topics().embedded(lineage))) {
            Map<String, Shown> latest = new HashMap<>();
            try (KafkaLog log = new KafkaLog(cluster, topic)) {
                log.scan(partition, 0, entry -> {
                    if (entry.key().equals(key) || entry.key().startsWith(hash + ":")) {
                        latest.put(entry.key(), show(topic, partition, entry));
                    }
                });
            }
            latest.values().stream()
                    .sorted(Comparator.comparingLong(Shown::offset))
                    .limit(MAX_RECORDS)
                    .forEach(trace::add);
        }
        return trace;
    }

    private static Shown show(String topic, int partition, LogRecord entry) {
        byte[] bytes = entry.value();
        Object value = bytes == null
                ? null
                : Codec.decodeAny(bytes).<Object>map(Records::show).orElse(Map.of("undecodedBytes", bytes.length));
        return new Shown(topic, partition, entry.offset(), Instant.ofEpochMilli(entry.timestamp()), entry.key(), value);
    }

    /** By name rather than by prefix, which another installation's may begin with. */
    private Set<String> names() {
        Set<String> names = new TreeSet<>(cluster.topics().shared());
        for (Generation generation : catalogs.current().getGenerations()) {
            names.add(cluster.topics().chunks(generation.getLineage()));
            names.add(cluster.topics().embedded(generation.getLineage()));
        }
        return names;
    }

    private Map<String, TopicDescription> describe(Set<String> names) {
        return Futures.get(cluster.admin().describeTopics(names).allTopicNames());
    }

    private Map<TopicPartition, Long> sizes() {
        Map<TopicPartition, Long> sizes = new HashMap<>();
        try {
            List<Integer> brokers = Futures.get(
                            cluster.admin().describeCluster().nodes())
                    .stream()
                    .map(Node::id)
                    .toList();
            Futures.get(cluster.admin().describeLogDirs(brokers).allDescriptions()).values().stream()
                    .flatMap(folders -> folders.values().stream())
                    .forEach(folder -> folder.replicaInfos()
                            .forEach((partition, replica) -> sizes.merge(partition, replica.size(), Math::max)));
            return sizes;
        } catch (KafkaException managedClustersOftenForbidIt) {
            return Map.of();
        }
    }

    private static List<TopicPartition> partitionsOf(TopicDescription topic) {
        return topic.partitions().stream()
                .map(partition -> new TopicPartition(topic.name(), partition.partition()))
                .toList();
    }

    private static long sum(Map<TopicPartition, Long> values, TopicDescription topic) {
        return partitionsOf(topic).stream()
                .mapToLong(partition -> values.getOrDefault(partition, 0L))
                .sum();
    }
}
