package dev.freshet.chunker;

import dev.freshet.chunker.ChunkPlanner.Planned;
import dev.freshet.kafka.cluster.Log;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.stream.StageLogic;
import dev.freshet.kafka.stream.StageTask;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Priority;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Handles an ordinary document at once, and defers the text of any that would keep the partition's others waiting. Its
 * readers, its attributes and its deletion are never deferred. */
final class ChunkerLogic implements StageLogic {
    private static final int INLINE_BYTES = 256 << 10;
    private static final int INLINE_CHANGES = 300;

    /** Comparing more chunks than this with a plan is worth a turn of its own. */
    private static final int INLINE_CHUNKS = 2000;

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
        Optional<DocumentKey> readersOf = DocumentKey.ofReadersKey(entry.key());
        DocumentKey key = readersOf.orElseGet(() -> DocumentKey.parse(entry.key()));
        task.checkPlacement(key::partition);
        if (readersOf.isEmpty()) {
            upsert(key, ChunkPlanner.decode(key, value), value.length, entry);
        } else if (emitted.knows(key) || deferred.has(key)) {
            writerOf(key, entry).changeReaders(Codec.READERS_CHANGE.decode(value), deferred.has(key));
        }
    }

    private void upsert(DocumentKey key, Document document, int bytes, LogRecord entry) {
        DocumentWriter writer = writerOf(key, entry);
        DocumentWriter.News news = writer.accept(document, task.isRepairing());
        if (!news.text()) {
            deferred.follow(key, document.getInfo(), entry);
        } else if (planner.isQuick()
                && bytes <= INLINE_BYTES
                && writeAtOnce(key, writer, planner.plan(document), document.getInfo(), document.getPriority())) {
            return;
        } else {
            deferred.add(key, bytes, document.getPriority(), entry);
        }
        writer.writeHead(document, news);
    }

    /** A change of readers that cannot be read withdraws its document. Its tombstone only tidies the topic. */
    @Override
    public void delete(LogRecord entry) {
        DocumentKey key;
        try {
            Optional<DocumentKey> readersOf = DocumentKey.ofReadersKey(entry.key());
            if (readersOf.isPresent() && entry.value() == null) {
                return;
            }
            key = readersOf.orElseGet(() -> DocumentKey.parse(entry.key()));
        } catch (InvalidInputException neverHadChunks) {
            return;
        }
        DocumentWriter writer = writerOf(key, entry);
        if (!writeAtOnce(key, writer, List.of(), null, Priority.LIVE)) {
            deferred.delete(key, entry);
        }
    }

    private boolean writeAtOnce(
            DocumentKey key,
            DocumentWriter writer,
            List<Planned> plan,
            @Nullable DocumentInfo info,
            Priority priority) {
        if (writer.chunks() > INLINE_CHUNKS) {
            return false;
        }
        ChunkDiff diff = writer.diffTo(plan);
        if (diff.changes().size() > INLINE_CHANGES) {
            return false;
        }
        deferred.cancel(key);
        writer.writeChunks(diff, INLINE_CHANGES, info, priority);
        writer.finish(plan, diff, writer.version(), info, priority);
        return true;
    }

    private DocumentWriter writerOf(DocumentKey key, LogRecord entry) {
        return new DocumentWriter(key, emitted, task.now(), entry.timestamp());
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
