package dev.freshet.index.sink;

import dev.freshet.index.SearchIndex;
import dev.freshet.index.SearchIndex.Change;
import dev.freshet.index.Tagger;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Failures;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.UndecodableException;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Priority;
import dev.freshet.schemas.avro.Visibility;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/** Decodes records into changes, applies them, and keeps the sink's part of the failure list. */
final class SinkWriter {
    private static final DocumentHead HIDING =
            new DocumentHead("", Long.MAX_VALUE, "", Visibility.DELETED, null, null, Priority.BACKFILL);

    private final Stage stage;
    private final SearchIndex index;
    private final Tagger tagger;
    private final TopicTable<Failure> failures;
    private final Cluster cluster;
    private final Timer freshness;
    private final long startedAt = System.currentTimeMillis();
    private final AtomicBoolean deletions = new AtomicBoolean(true);
    /** Failures that were written here, which the table may not show yet. */
    private final Set<String> listed = new HashSet<>();

    private boolean heads;

    SinkWriter(
            Stage stage,
            SearchIndex index,
            Tagger tagger,
            TopicTable<Failure> failures,
            Cluster cluster,
            MeterRegistry meters) {
        this.stage = stage;
        this.index = index;
        this.tagger = tagger;
        this.failures = failures;
        this.cluster = cluster;
        this.freshness = Timer.builder("freshet.freshness")
                .description("Time from a live change reaching Freshet to its being searchable")
                .tag("stage", stage.name())
                .publishPercentileHistogram()
                .minimumExpectedValue(Duration.ofMillis(20))
                .maximumExpectedValue(Duration.ofSeconds(30))
                .register(meters);
    }

    void write(ConsumerRecords<String, byte[]> records, Predicate<ConsumerRecord<String, byte[]>> superseded) {
        Map<String, Write> writes = new LinkedHashMap<>();
        for (ConsumerRecord<String, byte[]> record : records) {
            if (!Topics.SWEEP_KEY.equals(record.key()) && !superseded.test(record)) {
                LogRecord entry = LogRecord.of(record);
                writes.put(entry.key(), new Write(record.partition(), entry));
            }
        }
        apply(writes.values());
    }

    void write(int partition, Collection<LogRecord> entries) {
        apply(entries.stream().map(entry -> new Write(partition, entry)).toList());
    }

    private void apply(Collection<Write> writes) {
        List<Change> changes = writes.stream()
                .map(write -> write.change)
                .filter(Objects::nonNull)
                .toList();
        Map<ChunkKey, String> problems = changes.isEmpty() ? Map.of() : index.apply(changes);
        if (!changes.isEmpty()) {
            noteDeletions();
        }
        heads |= changes.stream().anyMatch(change -> change.key().isHead());
        Set<List<Object>> measured = new HashSet<>();
        for (Write write : writes) {
            Change change = write.change;
            String problem =
                    write.undecodable != null || change == null ? write.undecodable : problems.get(change.key());
            report(write, problem);
            if (change != null
                    && isMeasured(change)
                    && measured.add(List.of(change.key().document(), write.entry.timestamp()))) {
                measure(write.entry.timestamp());
            }
        }
    }

    private void report(Write write, @Nullable String problem) {
        String key = stage.keyFor(write.entry.key());
        if (problem == null || write.entry.value() == null) {
            if (listed.contains(key) || failures.get(key).isPresent()) {
                failures.send(key, null);
                listed.remove(key);
            }
            return;
        }
        Chunk chunk = write.change == null ? null : write.change.chunk();
        Failure failure = Failures.about(stage.name(), chunk == null ? null : DocumentKey.of(chunk.getInfo()), problem)
                .setTopic(stage.input())
                .setPartition(write.partition)
                .setOffset(write.entry.offset())
                .build();
        failures.send(key, failure);
        listed.add(key);
        if (chunk == null) {
            Futures.get(cluster.send(cluster.topics().deadLetters(), 0, key, Codec.FAILURE.encode(failure)));
        }
    }

    /** Every change of a document writes its first text segment, a head, or both. */
    private static boolean isMeasured(Change change) {
        Chunk chunk = change.chunk();
        DocumentHead head = change.head();
        return head != null
                ? head.getPriority() == Priority.LIVE
                : change.key().isTextSegment()
                        && change.key().occurrence() == 0
                        && (chunk == null || chunk.getPriority() == Priority.LIVE);
    }

    private void measure(long acceptedAt) {
        if (acceptedAt >= startedAt) {
            freshness.record(Duration.ofMillis(Math.max(0, System.currentTimeMillis() - acceptedAt)));
        }
    }

    private static void checkKey(ChunkKey key, DocumentKey document) {
        if (!document.hash().equals(key.document())) {
            throw new InvalidInputException("The record's key names another document than its value does");
        }
    }

    /** An upsert may replace text too, so any change counts. */
    void noteDeletions() {
        deletions.set(true);
    }

    boolean takeDeletions() {
        return deletions.getAndSet(false);
    }

    /** Whether a head has been written or deleted since the last call. */
    boolean takeHeads() {
        boolean any = heads;
        heads = false;
        return any;
    }

    /** A record that cannot be decoded may have been meant to narrow readers. It deletes its chunk, or hides its document. */
    private final class Write {
        final int partition;
        final LogRecord entry;

        @Nullable
        Change change;

        @Nullable
        String undecodable;

        Write(int partition, LogRecord entry) {
            this.partition = partition;
            this.entry = entry;
            try {
                ChunkKey key = ChunkKey.parse(entry.key());
                change = new Change(key, partition, null);
                byte[] value = entry.value();
                if (value != null && key.isHead()) {
                    change = new Change(key, partition, null, HIDING);
                    DocumentHead head = Codec.HEAD.decode(value);
                    checkKey(key, DocumentKey.parse(head.getDocument()));
                    change = new Change(key, partition, null, tagger.tag(head));
                } else if (value != null) {
                    Chunk chunk = Codec.CHUNK.decode(value);
                    checkKey(key, DocumentKey.of(chunk.getInfo()));
                    change = new Change(key, partition, tagger.tag(chunk));
                }
            } catch (InvalidInputException | UndecodableException e) {
                undecodable = e.getMessage();
            }
        }
    }
}
