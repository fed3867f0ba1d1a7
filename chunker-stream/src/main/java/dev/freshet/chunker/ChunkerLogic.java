package dev.freshet.chunker;

import dev.freshet.chunker.ChunkPlanner.Planned;
import dev.freshet.chunker.EmittedChunks.Change;
import dev.freshet.kafka.cluster.Log;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.stream.StageLogic;
import dev.freshet.kafka.stream.StageTask;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.Backlog;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Handles an ordinary document at once, and defers any that would keep the partition's others waiting. */
final class ChunkerLogic implements StageLogic {
    private static final int INLINE_BYTES = 256 << 10;
    private static final int INLINE_CHANGES = 1000;

    private final StageTask task;
    private final ChunkPlanner planner;
    private final EmittedChunks emitted;
    private final DeferredDocuments deferred;

    ChunkerLogic(StageTask task, ChunkPlanner planner, Log documents, ChunkerTopology.Offload offload) {
        this.task = task;
        this.planner = planner;
        this.emitted = new EmittedChunks(task);
        this.deferred = new DeferredDocuments(task, emitted, planner, documents, offload);
    }

    @Override
    public void upsert(LogRecord entry, byte[] value) {
        DocumentKey key = DocumentKey.parse(entry.key());
        task.checkPlacement(key::partition);
        boolean quick = planner.isQuick() && value.length <= INLINE_BYTES;
        if (!quick || !writeAtOnce(key, planner.plan(key, value), entry)) {
            deferred.add(key, entry.offset(), entry);
        }
    }

    @Override
    public void delete(LogRecord entry) {
        DocumentKey key;
        try {
            key = DocumentKey.parse(entry.key());
        } catch (InvalidInputException neverHadChunks) {
            return;
        }
        if (!writeAtOnce(key, List.of(), entry)) {
            deferred.add(key, null, entry);
        }
    }

    private boolean writeAtOnce(DocumentKey key, List<Planned> plan, LogRecord entry) {
        if (emitted.sizeOf(key) + plan.size() > INLINE_CHANGES) {
            return false;
        }
        deferred.cancel(key);
        Deque<Change> changes = emitted.changesTo(key, plan);
        emitted.write(key, plan.size(), changes, changes.size(), entry.timestamp());
        return true;
    }

    @Override
    public void tick() {
        deferred.advance();
    }

    @Override
    public Optional<Duration> tickInterval() {
        return deferred.tickInterval();
    }

    @Override
    public Backlog backlog() {
        return deferred.backlog();
    }

    @Override
    public Set<String> keys() {
        Set<String> keys = emitted.documents();
        keys.addAll(deferred.keys());
        return keys;
    }

    @Override
    public void distrust(String outputKey) {
        emitted.distrust(outputKey);
    }

    @Override
    public void close() {
        deferred.close();
    }
}
