package dev.freshet.index.sink;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.SearchIndex;
import dev.freshet.kafka.cluster.Bookmarks;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.schemas.avro.Bookmark;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sink's place in each of its partitions, between the index's commits. */
final class SinkBookmarks {
    private static final Logger log = LoggerFactory.getLogger(SinkBookmarks.class);
    private static final Duration COMMIT_INTERVAL = Duration.ofSeconds(3);

    private final Cluster cluster;
    private final Stage stage;
    private final SearchIndex index;
    private final Bookmarks rules;
    private final Map<Integer, Bookmark> current = new HashMap<>();
    private final Map<Integer, Bookmark> committed = new HashMap<>();
    private final Map<Integer, Replay> replays = new HashMap<>();
    private Instant committedAt = Instant.now();

    SinkBookmarks(Cluster cluster, Stage stage, SearchIndex index) {
        this.cluster = cluster;
        this.stage = stage;
        this.index = index;
        this.rules = Bookmarks.of(cluster, stage.input());
    }

    /** Takes each partition's place from the index, or empties the partition if that place cannot be trusted. */
    void resume(Collection<TopicPartition> partitions, SinkWriter writer) {
        Map<Integer, Bookmark> stored = index.bookmarks();
        // Left by an earlier topic that had more partitions.
        stored.keySet().stream()
                .filter(partition -> partition >= cluster.partitions())
                .forEach(index::clear);
        try (KafkaLog topic = new KafkaLog(cluster, stage.input())) {
            cluster.endOffsets(partitions).forEach((place, end) -> {
                int partition = place.partition();
                Bookmark bookmark = stored.get(partition);
                if (bookmark == null || !isSound(bookmark, end)) {
                    if (bookmark != null) {
                        log.warn("The index may have missed deletions in {}, and is refilled from Kafka", place);
                    }
                    index.clear(partition);
                    bookmark = rules.at(0, now());
                    index.commit(Map.of(partition, bookmark));
                }
                Replay replay = Replay.of(topic, partition, bookmark.getOffset());
                replay.headsFirst(topic, partition, records -> writer.write(partition, records));
                replays.put(partition, replay);
                current.put(partition, bookmark);
                committed.put(partition, bookmark);
            });
        }
    }

    private boolean isSound(Bookmark bookmark, long end) {
        return bookmark.getOffset() == end
                ? bookmark.getTopicId().equals(rules.topicId())
                : bookmark.getOffset() < end && rules.isTrusted(bookmark, now());
    }

    boolean isSuperseded(ConsumerRecord<String, byte[]> record) {
        Replay replay = replays.get(record.partition());
        return replay != null && replay.isSuperseded(record.offset());
    }

    /** Call it only once the index has the records. */
    void advance(ConsumerRecords<String, byte[]> applied) {
        current.replaceAll((partition, bookmark) -> {
            TopicPartition place = new TopicPartition(stage.input(), partition);
            OffsetAndMetadata next = applied.nextOffsets().get(place);
            long offset = next == null ? bookmark.getOffset() : next.offset();
            replays.computeIfPresent(partition, (unused, replay) -> replay.isOverAt(offset) ? null : replay);
            // Whatever follows a record was appended after its timestamp. Sweeps date quiet partitions.
            Instant caughtUpAt = applied.records(place).stream()
                    .map(record -> Instant.ofEpochMilli(record.timestamp()))
                    .reduce(bookmark.getCaughtUpAt(), BinaryOperator.maxBy(Comparator.naturalOrder()));
            return rules.at(offset, caughtUpAt);
        });
    }

    Map<TopicPartition, OffsetAndMetadata> offsets() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        current.forEach((partition, bookmark) ->
                offsets.put(new TopicPartition(stage.input(), partition), new OffsetAndMetadata(bookmark.getOffset())));
        return offsets;
    }

    void commitIfDue() {
        if (committedAt.plus(COMMIT_INTERVAL).isBefore(Instant.now())) {
            commit();
        }
    }

    void commit() {
        Map<Integer, Bookmark> stored = index.bookmarks();
        committed.forEach((partition, bookmark) -> {
            Bookmark found = stored.get(partition);
            if (found == null || found.getOffset() != bookmark.getOffset()) {
                throw new IndexUnavailableException("The index was changed or restored behind the sink's back", null);
            }
        });
        if (!current.equals(committed)) {
            index.commit(Map.copyOf(current));
            committed.putAll(current);
        }
        committedAt = Instant.now();
    }

    void forget(Collection<TopicPartition> partitions) {
        for (TopicPartition place : partitions) {
            current.remove(place.partition());
            committed.remove(place.partition());
            replays.remove(place.partition());
        }
    }

    private static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MILLIS);
    }
}
