package dev.freshet.chunker;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.chunker.ChunkPlanner.Planned;
import dev.freshet.chunker.EmittedChunks.Change;
import dev.freshet.kafka.cluster.Log;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.stream.StageTask;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.DeferredDocument;
import java.time.Duration;
import java.time.Instant;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Documents that are split away from the stream thread, and whose chunks go out in paced slices. The store holds only
 * an offset for each, so after a crash the work starts again from the topic, and writes what is still missing.
 */
final class DeferredDocuments {
    static final String STORE = "deferred";

    /** A plan holds its document in memory about twice over. */
    private static final int AT_ONCE = 2;

    private static final int SLICE = 150;

    private final StageTask task;
    private final EmittedChunks emitted;
    private final ChunkPlanner planner;
    private final Log documents;
    private final ChunkerTopology.Offload offload;
    private final KeyValueStore<String, DeferredDocument> store;
    private final Map<DocumentKey, DeferredDocument> waiting = new LinkedHashMap<>();
    private final Map<DocumentKey, Job> jobs = new LinkedHashMap<>();
    private @Nullable Future<?> room;

    DeferredDocuments(
            StageTask task,
            EmittedChunks emitted,
            ChunkPlanner planner,
            Log documents,
            ChunkerTopology.Offload offload) {
        this.task = task;
        this.emitted = emitted;
        this.planner = planner;
        this.documents = documents;
        this.offload = offload;
        this.store = task.store(STORE);
        try (KeyValueIterator<String, DeferredDocument> stored = store.all()) {
            stored.forEachRemaining(document -> waiting.put(DocumentKey.parse(document.key), document.value));
        }
    }

    /** Replaces any earlier work on the document. A null offset asks for its deletion. */
    void add(DocumentKey key, @Nullable Long offset, LogRecord cause) {
        DeferredDocument earlier = waiting.get(key);
        long heldFrom = Math.min(cause.offset(), earlier == null ? Long.MAX_VALUE : earlier.getHeldFrom());
        DeferredDocument document = new DeferredDocument(offset, heldFrom, Instant.ofEpochMilli(cause.timestamp()));
        stop(key);
        waiting.put(key, document);
        store.put(key.toString(), document);
    }

    void cancel(DocumentKey key) {
        stop(key);
        if (waiting.remove(key) != null) {
            store.delete(key.toString());
        }
    }

    private void stop(DocumentKey key) {
        Job job = jobs.remove(key);
        if (job != null) {
            job.plan.cancel(false);
        }
    }

    void advance() {
        startJobs();
        List<Job> ready =
                jobs.values().stream().filter(job -> job.plan.isDone()).toList();
        if (!ready.isEmpty() && takeRoom()) {
            ready.forEach(job -> job.writeSlice(SLICE / ready.size()));
        }
    }

    /** Deletions need no memory and no splitting, so they never wait for a turn. */
    private void startJobs() {
        waiting.forEach((key, document) -> {
            if (!jobs.containsKey(key) && jobs.size() < (document.getOffset() == null ? SLICE : AT_ONCE)) {
                jobs.put(key, new Job(key, document));
            }
        });
    }

    private boolean takeRoom() {
        Future<?> asked = room != null
                ? room
                : CompletableFuture.runAsync(() -> offload.pacer().write(() -> {}), offload.pacing());
        room = asked.isDone() ? null : asked;
        return room == null;
    }

    Optional<Duration> tickInterval() {
        boolean splitting = !jobs.isEmpty() && jobs.values().stream().noneMatch(job -> job.plan.isDone());
        return waiting.isEmpty() ? Optional.empty() : Optional.of(Duration.ofMillis(splitting ? 100 : 20));
    }

    Backlog backlog() {
        Long heldFrom = waiting.values().stream()
                .map(DeferredDocument::getHeldFrom)
                .min(Long::compare)
                .orElse(null);
        return new Backlog((long) waiting.size(), heldFrom, null);
    }

    List<String> keys() {
        return waiting.keySet().stream().map(DocumentKey::toString).toList();
    }

    void close() {
        jobs.values().forEach(job -> job.plan.cancel(false));
    }

    private final class Job {
        private final DocumentKey key;
        private final DeferredDocument document;
        private final CompletableFuture<List<Planned>> plan;
        private @Nullable Deque<Change> changes;

        Job(DocumentKey key, DeferredDocument document) {
            this.key = key;
            this.document = document;
            Long offset = document.getOffset();
            int partition = task.partition();
            this.plan = offset == null
                    ? CompletableFuture.completedFuture(List.of())
                    : CompletableFuture.supplyAsync(() -> load(partition, offset), offload.splitting());
        }

        private List<Planned> load(int partition, long offset) {
            LogRecord entry =
                    documents.read(partition, new TreeSet<>(Set.of(offset))).get(offset);
            byte[] value = entry == null ? null : entry.value();
            // Only a newer record lets this one be compacted away. Until that arrives, withdrawing is the safe side.
            return value == null ? List.of() : planner.plan(key, value);
        }

        void writeSlice(int limit) {
            List<Planned> planned;
            try {
                planned = plan.join();
            } catch (CompletionException e) {
                failed(requireNonNullElse(e.getCause(), e));
                return;
            }
            Deque<Change> rest = changes != null ? changes : emitted.changesTo(key, planned);
            changes = rest;
            emitted.write(
                    key, planned.size(), rest, limit, document.getAcceptedAt().toEpochMilli());
            if (rest.isEmpty()) {
                cancel(key);
            }
        }

        private void failed(Throwable error) {
            if (error instanceof KafkaException) {
                // The next tick starts it again.
                stop(key);
                return;
            }
            long offset = requireNonNull(document.getOffset());
            task.deadLetter(key.toString(), offset, error);
            add(key, null, new LogRecord(key.toString(), null, offset, task.now()));
        }
    }
}
