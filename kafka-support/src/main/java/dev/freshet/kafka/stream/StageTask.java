package dev.freshet.kafka.stream;

import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Failures;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.UndecodableException;
import dev.freshet.schemas.avro.Failure;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a {@link StageLogic} can do to the world: write chunks, list failures, and keep state. Stream thread only. */
public final class StageTask {
    static final String FAILED_STORE = "failed";

    private static final Logger log = LoggerFactory.getLogger(StageTask.class);

    private final StageDefinition definition;
    private final ProcessorContext<String, byte[]> context;
    /** The keys with a listed failure. True: it stands until the key is deleted. False: until its next record. */
    private final KeyValueStore<String, Boolean> failed;

    private long writes;
    private boolean repairing;

    StageTask(StageDefinition definition, ProcessorContext<String, byte[]> context) {
        this.definition = definition;
        this.context = context;
        this.failed = context.getStateStore(FAILED_STORE);
    }

    public int partition() {
        return context.taskId().partition();
    }

    /** Whether the record at hand was processed before, and comes again because its output was found wrong. */
    public boolean isRepairing() {
        return repairing;
    }

    void repair(Runnable processing) {
        repairing = true;
        try {
            processing.run();
        } finally {
            repairing = false;
        }
    }

    public long now() {
        return context.currentSystemTimeMs();
    }

    public <V> KeyValueStore<String, V> store(String name) {
        return context.getStateStore(name);
    }

    public static Set<String> keysOf(KeyValueStore<String, ?> store) {
        Set<String> keys = new HashSet<>();
        try (KeyValueIterator<String, ?> all = store.all()) {
            all.forEachRemaining(entry -> keys.add(entry.key));
        }
        return keys;
    }

    Set<String> failedKeys() {
        return keysOf(failed);
    }

    /** Refuses a record that its writer put in the wrong partition, where it would race with the key's others. */
    public void checkPlacement(IntUnaryOperator partitionAmong) {
        int expected = partitionAmong.applyAsInt(definition.partitions());
        if (expected != partition()) {
            throw new InvalidInputException(
                    "The record is in partition %d, but its key belongs in %d".formatted(partition(), expected));
        }
    }

    /** Writes an encoded chunk or head, or with null a tombstone. */
    public void emit(String chunkKey, byte @Nullable [] chunk, long timestamp) {
        forward(new Record<>(chunkKey, chunk, timestamp), StageTopology.OUTPUT);
    }

    /** Lists a key as failed until it is deleted or redone, whatever records it gets meanwhile. */
    public void giveUp(String key, long offset, DocumentKey document, String cause) {
        list(key, describe(offset, document, cause), true);
    }

    public boolean hasGivenUp(String key) {
        return Boolean.TRUE.equals(failed.get(key));
    }

    /** Lists a record as failed until its key gets another, and writes a pointer to it to the dead-letter topic. */
    public void deadLetter(String key, long offset, Throwable error) {
        boolean explained = error instanceof InvalidInputException || error instanceof UndecodableException;
        // Any other message might quote the document.
        String cause = explained
                ? String.valueOf(error.getMessage())
                : "Processing failed with " + error.getClass().getName();
        if (!explained) {
            log.warn(
                    "{} could not process offset {} of partition {}",
                    definition.stage().name(),
                    offset,
                    partition(),
                    error);
        }
        Failure failure = describe(offset, documentOf(key), cause);
        list(key, failure, false);
        write(StageTopology.DEAD_LETTERS, definition.stage().keyFor(key), Codec.FAILURE.encode(failure));
    }

    /** Takes a key off the failure list, if it is on it and a new record is enough, or {@code always}. */
    void unlist(String key, boolean always) {
        Boolean lasting = failed.get(key);
        if (lasting != null && (always || !lasting)) {
            failed.delete(key);
            write(StageTopology.FAILURES, definition.stage().keyFor(key), null);
        }
    }

    void write(String sink, String key, byte @Nullable [] value) {
        forward(new Record<>(key, value, now()), sink);
    }

    /** How many records it has written to any topic. */
    long writes() {
        return writes;
    }

    private void forward(Record<String, byte[]> record, String sink) {
        context.forward(record, sink);
        writes++;
    }

    private void list(String key, Failure failure, boolean lasting) {
        failed.put(key, lasting);
        write(StageTopology.FAILURES, definition.stage().keyFor(key), Codec.FAILURE.encode(failure));
    }

    private Failure describe(long offset, @Nullable DocumentKey document, String cause) {
        return Failures.about(definition.stage().name(), document, cause)
                .setTopic(definition.stage().input())
                .setPartition(partition())
                .setOffset(offset)
                .build();
    }

    private static @Nullable DocumentKey documentOf(String key) {
        try {
            return DocumentKey.ofReadersKey(key).orElseGet(() -> DocumentKey.parse(key));
        } catch (InvalidInputException notADocumentKey) {
            return null;
        }
    }
}
