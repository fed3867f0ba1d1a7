package dev.freshet.kafka.cluster;

import dev.freshet.schemas.Topics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** Reads a topic through consumers of its own, which it keeps for the next call. */
public final class KafkaLog implements Log, AutoCloseable {
    /** Longer than a dead writer's transaction can stay open. */
    private static final Duration PATIENCE = Duration.ofSeconds(45);

    private static final Duration POLL = Duration.ofMillis(100);

    private final Cluster cluster;
    private final String topic;
    private final Deque<Consumer<String, byte[]>> spare = new ArrayDeque<>();
    private boolean closed;

    public KafkaLog(Cluster cluster, String topic) {
        this.cluster = cluster;
        this.topic = topic;
    }

    @Override
    public void scan(int partition, long from, java.util.function.Consumer<LogRecord> visitor) {
        TopicPartition place = new TopicPartition(topic, partition);
        long end = cluster.endOffset(place);
        if (from >= end) {
            return;
        }
        borrow(place, from, consumer -> {
            while (consumer.position(place) < end) {
                for (ConsumerRecord<String, byte[]> record : advance(consumer, place)) {
                    if (record.offset() < end && !Topics.SWEEP_KEY.equals(record.key())) {
                        visitor.accept(LogRecord.of(record));
                    }
                }
            }
            return end;
        });
    }

    @Override
    public Map<Long, LogRecord> read(int partition, SortedSet<Long> offsets) {
        TopicPartition place = new TopicPartition(topic, partition);
        SortedSet<Long> wanted = new TreeSet<>(offsets).headSet(cluster.endOffset(place));
        Map<Long, LogRecord> found = new HashMap<>();
        return borrow(place, wanted.isEmpty() ? 0 : wanted.first(), consumer -> {
            while (!wanted.isEmpty()) {
                if (consumer.position(place) < wanted.first()) {
                    consumer.seek(place, wanted.first());
                }
                for (ConsumerRecord<String, byte[]> record : advance(consumer, place)) {
                    if (wanted.contains(record.offset())) {
                        found.put(record.offset(), LogRecord.of(record));
                    }
                }
                long position = consumer.position(place);
                wanted.removeIf(offset -> offset < position);
            }
            return found;
        });
    }

    /**
     * The partition's end, if nothing but transaction markers and aborted records lies between an offset and it, and
     * otherwise that offset. A gap before a later record is not skipped: compaction may have made it, of unread changes.
     */
    public long skipEmptyTail(int partition, long from) {
        TopicPartition place = new TopicPartition(topic, partition);
        long end = cluster.endOffset(place);
        return borrow(place, from, consumer -> {
            for (long position = from; position < end; position = consumer.position(place)) {
                if (!consumer.poll(POLL).isEmpty() || consumer.position(place) == position) {
                    return from;
                }
            }
            return end;
        });
    }

    /** The first record from an offset on, if one comes at once. */
    public Optional<LogRecord> peek(int partition, long from) {
        TopicPartition place = new TopicPartition(topic, partition);
        return borrow(
                place,
                from,
                consumer ->
                        consumer.poll(POLL).records(place).stream().findFirst().map(LogRecord::of));
    }

    private ConsumerRecords<String, byte[]> advance(Consumer<String, byte[]> consumer, TopicPartition place) {
        long before = consumer.position(place);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (System.nanoTime() - deadline < 0) {
            ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
            if (consumer.position(place) != before) {
                return records;
            }
        }
        throw new KafkaUnavailableException("Cannot read " + place + " beyond offset " + before, null);
    }

    private <T> T borrow(TopicPartition place, long from, Function<Consumer<String, byte[]>, T> use) {
        Consumer<String, byte[]> consumer = take();
        boolean sound = false;
        try {
            consumer.assign(List.of(place));
            consumer.seek(place, from);
            T result = use.apply(consumer);
            sound = true;
            return result;
        } finally {
            if (!sound || !keep(consumer)) {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        }
    }

    private synchronized Consumer<String, byte[]> take() {
        return spare.isEmpty() ? cluster.clients().briefConsumer() : spare.pop();
    }

    private synchronized boolean keep(Consumer<String, byte[]> consumer) {
        return !closed && spare.size() < 2 && spare.add(consumer);
    }

    @Override
    public synchronized void close() {
        closed = true;
        spare.forEach(consumer -> consumer.close(CloseOptions.timeout(Duration.ZERO)));
        spare.clear();
    }
}
