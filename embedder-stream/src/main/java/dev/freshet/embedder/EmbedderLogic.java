package dev.freshet.embedder;

import static java.util.Objects.requireNonNull;

import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.stream.StageLogic;
import dev.freshet.kafka.stream.StageTask;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.PendingEmbedding;
import dev.freshet.schemas.avro.Priority;
import dev.freshet.schemas.avro.Vector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One partition of the embedder. A passage is in one of three states: known, pending, or given up on. */
final class EmbedderLogic implements StageLogic {
    static final String VECTOR_STORE = "vectors";
    static final String PENDING_STORE = "pending";
    static final String TEXT_SEGMENT_STORE = "segments";

    /** Beyond this many jobs, chunks are left in the topic and read again when their turn comes. */
    private static final int CHUNKS_IN_MEMORY = 1000;

    private static final int LONG_BACKLOG = 300;

    private final StageTask task;
    private final EmbeddingWorkers workers;
    private final KeyValueStore<String, Vector> vectors;
    private final KeyValueStore<String, PendingEmbedding> pending;
    /** Text segments and heads need no vector. They are noted so that a missed tombstone can be found for them too. */
    private final KeyValueStore<String, Boolean> segments;
    /** The pending store's keys, each with its job. */
    private final Map<String, EmbeddingJob> jobs = new HashMap<>();

    private final BlockingQueue<JobResult> outcomes = new LinkedBlockingQueue<>();
    private final Set<EmbeddingJob> liveJobs = new HashSet<>();
    private final VectorLinger linger = new VectorLinger();

    EmbedderLogic(StageTask task, EmbeddingWorkers workers) {
        this.task = task;
        this.workers = workers;
        this.vectors = task.store(VECTOR_STORE);
        this.pending = task.store(PENDING_STORE);
        this.segments = task.store(TEXT_SEGMENT_STORE);
        List<EmbeddingJob> restored = new ArrayList<>();
        try (KeyValueIterator<String, PendingEmbedding> stored = pending.all()) {
            stored.forEachRemaining(
                    entry -> restored.add(new EmbeddingJob(entry.key, task.partition(), entry.value, null, outcomes)));
        }
        restored.sort(Comparator.comparingLong(EmbeddingJob::offset));
        restored.forEach(this::start);
    }

    @Override
    public void upsert(LogRecord entry, byte[] value) {
        ChunkKey key = ChunkKey.parse(entry.key());
        task.checkPlacement(key::partition);
        if (key.isHead()) {
            // Unread: dropping a head that cannot be decoded would give its chunks their old readers back.
            task.emit(entry.key(), value, entry.timestamp());
            segments.putIfAbsent(entry.key(), true);
            return;
        }
        Chunk chunk = Codec.CHUNK.decode(value);
        Vector known = key.isTextSegment() ? null : knownVector(key);
        if (known != null) {
            task.emit(entry.key(), Codec.CHUNK.encode(Chunks.withVector(chunk, known)), entry.timestamp());
            return;
        }
        task.emit(entry.key(), value, entry.timestamp());
        if (key.isTextSegment()) {
            segments.putIfAbsent(entry.key(), true);
        } else if (!task.hasGivenUp(entry.key())) {
            request(entry, chunk);
        }
    }

    private @Nullable Vector knownVector(ChunkKey key) {
        Vector own = vectors.get(key.toString());
        if (own != null || key.occurrence() == 0) {
            return own;
        }
        Vector twin = vectors.get(new ChunkKey(key.document(), key.content(), 0).toString());
        if (twin != null) {
            vectors.put(key.toString(), twin);
            stop(key.toString());
        }
        return twin;
    }

    private void request(LogRecord entry, Chunk chunk) {
        EmbeddingJob job = jobs.get(entry.key());
        boolean live = chunk.getPriority() == Priority.LIVE || (job != null && job.isLive());
        PendingEmbedding request = new PendingEmbedding(
                entry.offset(), DocumentKey.of(chunk.getInfo()).source().toString(), live);
        pending.put(entry.key(), request);
        if (job == null) {
            start(new EmbeddingJob(
                    entry.key(), task.partition(), request, jobs.size() < CHUNKS_IN_MEMORY ? chunk : null, outcomes));
        } else if (job.moveTo(request, chunk)) {
            start(job);
        }
    }

    private void start(EmbeddingJob job) {
        jobs.put(job.key(), job);
        if (job.isLive()) {
            liveJobs.add(job);
        }
        workers.submit(job);
    }

    private void stop(String key) {
        EmbeddingJob job = jobs.remove(key);
        if (job != null) {
            job.cancel();
            liveJobs.remove(job);
            pending.delete(key);
        }
    }

    @Override
    public void delete(LogRecord entry) {
        ChunkKey key;
        try {
            key = ChunkKey.parse(entry.key());
        } catch (InvalidInputException neverPassedOn) {
            return;
        }
        if (key.isHead() && entry.value() != null) {
            // One in the wrong partition says nothing of the real one.
            return;
        }
        task.emit(entry.key(), null, entry.timestamp());
        (key.isPassage() ? vectors : segments).delete(entry.key());
        stop(entry.key());
    }

    @Override
    public void tick() {

        List<JobResult> batch = new ArrayList<>();
        outcomes.drainTo(batch, VectorLinger.SLICE);
        // A cancelled job's chunk was deleted while the model had it. Forwarding it would bring it back.
        batch.stream().filter(outcome -> !outcome.job().isCancelled()).forEach(this::finish);
        linger.adapt(workers.embeddedSoFar(), task.now());
    }

    @Override
    public Optional<Duration> tickInterval() {
        if (jobs.isEmpty()) {
            linger.reset();
            return Optional.empty();
        }
        boolean working = workers.obstacle() == null;
        if (outcomes.size() >= 2 * VectorLinger.SLICE || (working && !liveJobs.isEmpty())) {
            return Optional.of(VectorLinger.SHORTEST);
        }
        return Optional.of(linger.time(working && jobs.size() - outcomes.size() > LONG_BACKLOG));
    }

    private void finish(JobResult outcome) {
        EmbeddingJob job = outcome.job();
        // The chunk as it is now: its readers may have changed since the model was asked.
        Chunk chunk = job.chunk();
        if (outcome instanceof JobResult.Lost && chunk != null) {
            job.release();
            workers.submit(job);
            return;
        }
        stop(job.key());
        if (outcome instanceof JobResult.Embedded embedded) {
            vectors.put(job.key(), embedded.vector());
            task.emit(
                    job.key(),
                    Codec.CHUNK.encode(Chunks.withVector(requireNonNull(chunk), embedded.vector())),
                    task.now());
        } else if (outcome instanceof JobResult.Refused refused) {
            task.giveUp(
                    job.key(),
                    job.offset(),
                    DocumentKey.of(requireNonNull(chunk).getInfo()),
                    refused.cause());
        }
    }

    @Override
    public Backlog backlog() {
        return new Backlog((long) jobs.size(), null, jobs.isEmpty() ? null : workers.obstacle());
    }

    @Override
    public Set<String> keys() {
        Set<String> keys = new HashSet<>(jobs.keySet());
        keys.addAll(StageTask.keysOf(vectors));
        keys.addAll(StageTask.keysOf(segments));
        return keys;
    }

    @Override
    public void close() {
        jobs.values().forEach(EmbeddingJob::cancel);
    }
}
