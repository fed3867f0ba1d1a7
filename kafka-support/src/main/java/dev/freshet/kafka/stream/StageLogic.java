package dev.freshet.kafka.stream;

import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.avro.Backlog;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * What a stage does with one partition of its input. Every call comes on the stream thread and is part of a
 * transaction, so none may wait. After a failed transaction the instance is closed, and a new one is made over the
 * state of the last committed one.
 */
public interface StageLogic {
    /** If this throws, the record goes to the dead-letter topic and its key is deleted: old readers must not linger. */
    void upsert(LogRecord entry, byte[] value);

    /** May come for a key that was never seen, or that is not a valid key at all. */
    void delete(LogRecord entry);

    /** Passes on what other threads have finished. */
    void tick();

    /**
     * How often it wants a tick just now, or empty if it awaits nothing. Kafka Streams commits a transaction after every
     * tick, even one that wrote nothing, so they are not free.
     */
    Optional<Duration> tickInterval();

    Backlog backlog();

    /** The input keys for which it holds state. */
    Set<String> keys();

    /** Makes the next upsert or deletion that concerns this output key write it, whatever was written before. */
    default void distrust(String outputKey) {}

    void close();
}
