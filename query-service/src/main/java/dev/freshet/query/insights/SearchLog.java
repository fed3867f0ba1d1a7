package dev.freshet.query.insights;

import dev.freshet.concurrent.Threads;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.avro.Click;
import dev.freshet.schemas.avro.Enquiry;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/** The log of searches, questions and clicks. Nobody waits for it: what Kafka cannot take in time is dropped. Thread-safe. */
public final class SearchLog implements AutoCloseable {
    public static final int TEXT_BYTES = 500;

    private static final int WAITING = 10_000;

    private final Cluster cluster;
    private final InsightSettings settings;

    /** A producer blocks its caller while it has no metadata, so sending has a thread of its own. */
    private final ExecutorService sender = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(WAITING),
            Threads.daemon("search-log"),
            new ThreadPoolExecutor.DiscardPolicy());

    /** Turning the log off also has Kafka delete what it holds. */
    public SearchLog(Cluster cluster, InsightSettings settings) {
        this.cluster = cluster;
        this.settings = settings;
        cluster.layout().ensureSearchLog(settings.searchLog() ? settings.retention() : Duration.ofMinutes(1));
    }

    boolean isOn() {
        return settings.searchLog();
    }

    public void add(Enquiry enquiry) {
        send(enquiry.getId(), () -> Codec.ENQUIRY.encode(enquiry));
    }

    public void add(Click click) {
        send(click.getEnquiry(), () -> Codec.CLICK.encode(click));
    }

    private void send(String key, Supplier<byte[]> value) {
        if (isOn()) {
            sender.execute(() -> {
                Future<Long> unused = cluster.send(cluster.topics().searchLog(), 0, key, value.get());
            });
        }
    }

    /** Kafka deletes by whole segments, so what is past the retention may still be there. It is not shown. */
    void scan(Instant from, BiConsumer<Instant, SpecificRecord> visitor) {
        if (!isOn()) {
            return;
        }
        Instant earliest = Collections.max(List.of(from, Instant.now().minus(settings.retention())));
        String topic = cluster.topics().searchLog();
        try (KafkaLog log = new KafkaLog(cluster, topic)) {
            log.scan(0, cluster.offsetAt(new TopicPartition(topic, 0), earliest), entry -> {
                Instant at = Instant.ofEpochMilli(entry.timestamp());
                if (!at.isBefore(earliest)) {
                    Optional.ofNullable(entry.value())
                            .flatMap(Codec::decodeAny)
                            .ifPresent(record -> visitor.accept(at, record));
                }
            });
        }
    }

    @Override
    public void close() {
        Threads.stop(sender);
    }
}
