package dev.freshet.chunker;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.chunker.ChunkPlanner.Planned;
import dev.freshet.kafka.cluster.Log;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.stream.StageTask;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DeferredDocument;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Priority;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    /** Of each size. A plan holds its document in memory about twice over. */
    private static final int AT_ONCE = 2;

    private static final int DELETIONS_AT_ONCE = 8;

    /** A live edit that changes no more chunks than this is not paced. */
    private static final int UNPACED_CHANGES = 100;

    /** Beyond this a document's vectors are bulk work, and must not keep small edits waiting for theirs. */
    private static final int LIVE_CHANGES = 500;

    private final StageTask task;
    private final EmittedChunks emitted;
    private final ChunkPlanner planner;
    private final Log documents;
    private final ChunkerTopology.Offload offload;
    private final KeyValueStore<String, DeferredDocument> store;
    private final Map<DocumentKey, DeferredDocument> waiting = new LinkedHashMap<>();
    private final Map<DocumentKey, Job> jobs = new LinkedHashMap<>();
    private @Nullable Future<?> room;
    private int askedFor;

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

    boolean has(DocumentKey key) {
        return waiting.containsKey(key);
    }

    /** Replaces any earlier work on the document. */
    void add(DocumentKey key, int bytes, Priority priority, LogRecord entry) {
        replace(key, entry.offset(), bytes, priority == Priority.LIVE, entry);
    }

    void delete(DocumentKey key, LogRecord cause) {
        new DocumentWriter(key, emitted, task.now(), cause.timestamp()).hide();
        replace(key, null, 0, false, cause);
    }

    private void replace(DocumentKey key, @Nullable Long offset, int bytes, boolean live, LogRecord cause) {
        DeferredDocument earlier = waiting.get(key);
        long heldFrom = Math.min(cause.offset(), earlier == null ? Long.MAX_VALUE : earlier.getHeldFrom());
        stop(key);
        put(key, new DeferredDocument(offset, heldFrom, Instant.ofEpochMilli(cause.timestamp()), bytes, live));
    }

    /** For a newer record with the same text. The work goes on, but the older record may now be compacted away. */
    void follow(DocumentKey key, DocumentInfo info, LogRecord entry) {
        DeferredDocument document = waiting.get(key);
        if (document != null) {
            put(
                    key,
                    DeferredDocument.newBuilder(document)
                            .setOffset(entry.offset())
                            .build());
            Optional.ofNullable(jobs.get(key)).ifPresent(job -> job.info = info);
        }
    }

    private void put(DocumentKey key, DeferredDocument document) {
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
        List<Job> paced = new ArrayList<>();
        for (Job job : List.copyOf(jobs.values())) {
            if (job.plan.isDone() && job.compare()) {
                if (job.priority == Priority.LIVE && job.total <= UNPACED_CHANGES) {
                    job.write(UNPACED_CHANGES);
                } else {
                    paced.add(job);
                }
            }
        }
        int window = paced.isEmpty()
                ? 0
                : takeRoom(paced.stream().mapToInt(Job::left).sum());
        if (window > 0) {
            // Each gets an equal share, and what a short one leaves goes to the longer ones.
            paced.sort(Comparator.comparingInt(Job::left));
            for (int i = 0; i < paced.size(); i++) {
                int share = Math.min(paced.get(i).left(), Math.max(1, window / (paced.size() - i)));
                paced.get(i).write(share);
                window -= share;
            }
        }
        startJobs(true);
        startJobs(false);
    }

    private void startJobs(boolean live) {
        waiting.forEach((key, document) -> {
            if (document.getLive() == live && !jobs.containsKey(key) && hasSlotFor(document)) {
                jobs.put(key, new Job(key, document));
            }
        });
    }

    /** Deletions need no splitting, so they have slots of their own. */
    private boolean hasSlotFor(DeferredDocument document) {
        return jobs.values().stream()
                        .filter(job -> sizeOf(job.started).equals(sizeOf(document)))
                        .count()
                < (document.getOffset() == null ? DELETIONS_AT_ONCE : AT_ONCE);
    }

    private static Optional<DocumentSize> sizeOf(DeferredDocument document) {
        return Optional.ofNullable(document.getOffset()).map(offset -> DocumentSize.of(document.getBytes()));
    }

    /** How many records may be written now. The waiting for room goes on between ticks, on another thread. */
    private int takeRoom(int wanted) {
        int partition = task.partition();
        Future<?> asked = room;
        if (asked == null) {
            int window = offload.pacer().window(partition);
            asked = CompletableFuture.runAsync(
                    () -> offload.pacer().awaitRoom(partition, Math.min(window, wanted)), offload.pacing());
            askedFor = window;
        }
        room = asked.isDone() ? null : asked;
        return room == null ? askedFor : 0;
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
        private final DeferredDocument started;
        private final CompletableFuture<List<Planned>> plan;
        private @Nullable DocumentInfo info;
        private @Nullable ChunkDiff diff;
        private Priority priority = Priority.BACKFILL;
        private int total;
        private long firstVersion;

        Job(DocumentKey key, DeferredDocument document) {
            this.key = key;
            this.started = document;
            Long offset = document.getOffset();
            int partition = task.partition();
            this.plan = offset == null
                    ? CompletableFuture.completedFuture(List.of())
                    : CompletableFuture.supplyAsync(
                            () -> load(partition, offset),
                            offload.splitting().apply(DocumentSize.of(document.getBytes())));
        }

        private List<Planned> load(int partition, long offset) {
            LogRecord entry =
                    documents.read(partition, new TreeSet<>(Set.of(offset))).get(offset);
            byte[] value = entry == null ? null : entry.value();
            // Only a newer record lets this one be compacted away. Until that arrives, withdrawing is the safe side.
            return value == null ? List.of() : planner.plan(ChunkPlanner.decode(key, value));
        }

        /** Works out what is to be written, once. False if the job has ended instead. */
        boolean compare() {
            if (diff != null) {
                return true;
            }
            List<Planned> planned;
            try {
                planned = plan.join();
            } catch (CompletionException e) {
                failed(requireNonNullElse(e.getCause(), e));
                return false;
            }
            if (planned.isEmpty() && started.getOffset() != null) {
                lost();
                return false;
            }
            diff = writer().diffTo(planned);
            total = left();
            if (!planned.isEmpty()) {
                Chunk any = planned.get(0).chunk();
                info = requireNonNullElse(info, any.getInfo());
                priority = total > LIVE_CHANGES ? Priority.BACKFILL : any.getPriority();
            }
            return true;
        }

        int left() {
            return requireNonNull(diff).changes().size();
        }

        void write(int limit) {
            DocumentWriter writer = writer();
            writer.writeChunks(requireNonNull(diff), limit, info, priority);
            firstVersion = firstVersion == 0 ? writer.version() : firstVersion;
            if (left() == 0) {
                writer.finish(plan.join(), diff, firstVersion, info, priority);
                cancel(key);
            } else {
                writer.save();
            }
        }

        private DocumentWriter writer() {
            return new DocumentWriter(
                    key, emitted, task.now(), started.getAcceptedAt().toEpochMilli());
        }

        /** Stopping a job has the next tick start it again, from the document's latest record. */
        private void lost() {
            if (Objects.equals(
                    started.getOffset(), requireNonNull(waiting.get(key)).getOffset())) {
                withdraw();
            } else {
                stop(key);
            }
        }

        private void failed(Throwable error) {
            if (error instanceof KafkaException) {
                stop(key);
                return;
            }
            task.deadLetter(key.toString(), requireNonNull(started.getOffset()), error);
            withdraw();
        }

        private void withdraw() {
            delete(key, new LogRecord(key.toString(), null, requireNonNull(started.getOffset()), task.now()));
        }
    }
}
