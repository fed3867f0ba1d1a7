package dev.freshet.kafka.stream;

import dev.freshet.kafka.cluster.Bookmarks;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.avro.Bookmark;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the deletions that a task never heard of, because their tombstones expired while it was away or its input topic
 * was replaced. It does so before the task takes a record, so that nobody sees the task caught up until it has.
 */
final class Reconciliation {
    static final String BOOKMARK_STORE = "bookmark";

    private static final String KEY = "input";
    private static final Logger log = LoggerFactory.getLogger(Reconciliation.class);

    private final Bookmarks bookmarks;
    private final StageTask task;
    private final KeyValueStore<String, Bookmark> store;
    private final long intervalMillis;
    private Set<String> missed = Set.of();
    private long markedAt = Long.MIN_VALUE;

    Reconciliation(StageDefinition definition, StageTask task, StageLogic logic) {
        this.bookmarks = definition.bookmarks();
        this.task = task;
        this.store = task.store(BOOKMARK_STORE);
        this.intervalMillis = Math.min(60_000, bookmarks.tombstoneRetention().toMillis() / 10);
        Bookmark bookmark = store.get(KEY);
        if (bookmark != null && !bookmarks.isTrusted(bookmark, Instant.ofEpochMilli(task.now()))) {
            log.info(
                    "{} may have missed tombstones, and compares its state with its input",
                    definition.stage().name());
            missed = new HashSet<>(logic.keys());
            missed.addAll(task.failedKeys());
            missed.removeAll(definition.input().liveKeys(task.partition(), missed::contains));
        }
    }

    void deleteMissed(Consumer<LogRecord> apply) {
        Set<String> keys = missed;
        missed = Set.of();
        keys.forEach(key -> apply.accept(new LogRecord(key, null, -1, task.now())));
    }

    /** A record's timestamp is no later than its append, and so no later than that of any record behind it. */
    void reached(LogRecord entry) {
        if (entry.timestamp() >= markedAt + intervalMillis) {
            markedAt = entry.timestamp();
            store.put(KEY, bookmarks.at(entry.offset() + 1, Instant.ofEpochMilli(markedAt)));
        }
    }
}
