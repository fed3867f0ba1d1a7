package dev.freshet.kafka.stream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Tells a processor when it has reached the last record that its thread has fetched, which is the moment to commit: a
 * lone change then waits for no interval, and a slice of bulk work pays for one transaction rather than several.
 * Public only because Kafka makes it by name.
 */
public final class LastFetched implements ConsumerInterceptor<byte[], byte[]> {
    /** By partition, until it is reached. A stream thread both fetches and processes, and has one input topic. */
    private static final ThreadLocal<Map<Integer, Long>> OFFSETS = ThreadLocal.withInitial(HashMap::new);

    /** Tells whether this record was the last of its partition. */
    static boolean reach(int partition, long offset) {
        return OFFSETS.get().remove(partition, offset);
    }

    static boolean isAhead() {
        return !OFFSETS.get().isEmpty();
    }

    static void forget(int partition) {
        OFFSETS.get().remove(partition);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
        for (TopicPartition partition : records.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> fetched = records.records(partition);
            OFFSETS.get()
                    .put(partition.partition(), fetched.get(fetched.size() - 1).offset());
        }
        return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
}
