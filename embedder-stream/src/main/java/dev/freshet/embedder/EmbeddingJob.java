package dev.freshet.embedder;

import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.PendingEmbedding;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One passage's need of a vector, shared between the stream thread and the workers. Thread-safe. */
final class EmbeddingJob {
    private final String key;
    private final int partition;
    private final String source;
    private final Queue<JobResult> outcomes;

    private long offset;
    private boolean live;
    /** The record at the offset, or null while it is only in the topic. */
    private @Nullable Chunk chunk;

    private boolean taken;
    private boolean cancelled;
    private int strikes;
    private long successesAtLastFailure = -1;

    EmbeddingJob(
            String key, int partition, PendingEmbedding request, @Nullable Chunk chunk, Queue<JobResult> outcomes) {
        this.key = key;
        this.partition = partition;
        // Thousands of jobs name the same few sources.
        this.source = request.getSource().intern();
        this.offset = request.getOffset();
        this.live = request.getLive();
        this.chunk = chunk;
        this.outcomes = outcomes;
    }

    String key() {
        return key;
    }

    int partition() {
        return partition;
    }

    String source() {
        return source;
    }

    synchronized long offset() {
        return offset;
    }

    synchronized boolean isLive() {
        return live;
    }

    synchronized @Nullable Chunk chunk() {
        return chunk;
    }

    /** Follows a newer record of the same passage. Tells whether the job has become live, and should queue as such. */
    synchronized boolean moveTo(PendingEmbedding request, Chunk newer) {
        boolean promoted = request.getLive() && !live;
        offset = request.getOffset();
        live = request.getLive();
        if (chunk != null || taken) {
            chunk = newer;
        }
        return promoted;
    }

    synchronized void load(long readAt, Chunk read) {
        if (readAt == offset && !cancelled) {
            chunk = read;
        }
    }

    /** A job can stand in two queues. Only one worker gets it. */
    synchronized boolean take() {
        boolean free = !taken && !cancelled;
        taken = true;
        return free;
    }

    synchronized void release() {
        taken = false;
    }

    synchronized void cancel() {
        cancelled = true;
        chunk = null;
    }

    synchronized boolean isCancelled() {
        return cancelled;
    }

    /** A failure counts against a job only if other calls have succeeded since its last: an outage is not its fault. */
    synchronized void failed(long successesSoFar) {
        if (successesSoFar > successesAtLastFailure) {
            strikes++;
        }
        successesAtLastFailure = successesSoFar;
    }

    synchronized int strikes() {
        return strikes;
    }

    void report(JobResult outcome) {
        outcomes.add(outcome);
    }
}
