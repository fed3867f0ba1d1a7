package dev.freshet.kafka.cluster;

import static java.util.Objects.requireNonNullElse;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * One committed record of a topic.
 *
 * @param value null for a tombstone
 * @param timestamp when the change behind it reached Freshet
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record LogRecord(String key, byte @Nullable [] value, long offset, long timestamp) {
    public static LogRecord of(ConsumerRecord<String, byte[]> record) {
        return new LogRecord(requireNonNullElse(record.key(), ""), record.value(), record.offset(), record.timestamp());
    }
}
