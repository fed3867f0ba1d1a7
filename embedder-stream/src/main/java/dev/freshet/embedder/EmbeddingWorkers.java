package dev.freshet.embedder;

import dev.freshet.concurrent.Backoff;
import dev.freshet.concurrent.Loop;
import dev.freshet.concurrent.Resources;
import dev.freshet.kafka.cluster.Log;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.models.Embedder;
import dev.freshet.models.EmbeddingException;
import dev.freshet.models.EmbeddingInput;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.Vector;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that call the model for all of a process's partitions, and the one place that judges its failures. */
public final class EmbeddingWorkers implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(EmbeddingWorkers.class);

    /** A passage that fails alone this often, while others succeed, is one that the provider cannot handle. */
    private static final int FATAL_STRIKES = 5;

    private final Embedder embedder;
    private final Pacer pacer;
    private final JobQueue queue = new JobQueue();
    private final ChunkLoader loader;
    private final Backoff backoff = new Backoff(Duration.ofMillis(200), Duration.ofSeconds(5));
    private final AtomicLong successes = new AtomicLong();

    /** By partition, the backfill vectors that were asked for since it last had room. */
    private final Map<Integer, Integer> unpaced = new ConcurrentHashMap<>();

    private final Counter embeddedChunks;
    private final Counter embeddedCharacters;
    private final Counter failedCalls;
    private final Resources threads = new Resources();
    private volatile @Nullable String obstacle;

    public EmbeddingWorkers(Embedder embedder, Log chunks, Pacer pacer, MeterRegistry meters) {
        this.embedder = embedder;
        this.pacer = pacer;
        this.loader = new ChunkLoader(chunks, queue);
        this.embeddedChunks = meters.counter("freshet.embedded.chunks");
        this.embeddedCharacters = meters.counter("freshet.embedded.characters");
        this.failedCalls = meters.counter("freshet.embedding.failed.calls");
        for (int i = 0; i < embedder.concurrency(); i++) {
            threads.add(new Loop("embedding-" + i, this::work).atLowPriority().start());
        }
    }

    void submit(EmbeddingJob job) {
        queue.add(job);
    }

    /** Why the last call failed, until one succeeds. */
    @Nullable
    String obstacle() {
        return obstacle;
    }

    long embeddedSoFar() {
        return (long) embeddedChunks.count();
    }

    private Duration work() throws InterruptedException {
        // A quick provider could bury the sink in backfill, and live changes with it.
        unpaced.forEach((partition, count) -> {
            if (count >= VectorLinger.SLICE) {
                pacer.awaitRoom(partition, 0);
                unpaced.remove(partition);
            }
        });
        List<EmbeddingJob> batch = queue.take(embedder.batchSize());
        if (!batch.get(0).isLive()) {
            batch.forEach(job -> unpaced.merge(job.partition(), 1, Integer::sum));
        }
        try {
            loader.load(batch);
        } catch (RuntimeException e) {
            batch.forEach(this::requeue);
            throw e;
        }
        embed(batch);
        return Duration.ZERO;
    }

    private void embed(List<EmbeddingJob> batch) {
        List<EmbeddingJob> jobs = new ArrayList<>();
        List<String> inputs = new ArrayList<>();
        for (EmbeddingJob job : batch) {
            Chunk chunk = job.chunk();
            if (chunk != null) {
                jobs.add(job);
                inputs.add(EmbeddingInput.of(chunk.getInfo().getTitle(), chunk.getSection(), chunk.getText()));
            } else if (!job.isCancelled()) {
                job.report(new JobResult.Lost(job));
            }
        }
        if (jobs.isEmpty()) {
            return;
        }
        try {
            succeeded(jobs, inputs, embedder.embedPassages(inputs));
        } catch (EmbeddingException e) {
            failed(jobs, e);
        } catch (RuntimeException | LinkageError e) {
            failed(jobs, new EmbeddingException(EmbeddingException.Kind.UNAVAILABLE, "Embedding failed with " + e));
        }
    }

    private void succeeded(List<EmbeddingJob> jobs, List<String> inputs, List<float[]> vectors) {
        for (int i = 0; i < jobs.size(); i++) {
            EmbeddingJob job = jobs.get(i);
            job.report(new JobResult.Embedded(job, new Vector(embedder.id(), Vectors.toBytes(vectors.get(i)))));
            embeddedCharacters.increment(inputs.get(i).length());
        }
        embeddedChunks.increment(jobs.size());
        successes.incrementAndGet();
        obstacle = null;
        synchronized (backoff) {
            backoff.reset();
        }
    }

    private void failed(List<EmbeddingJob> jobs, EmbeddingException error) {
        failedCalls.increment();
        String cause = String.valueOf(error.getMessage());
        if (error.kind() == EmbeddingException.Kind.REJECTED) {
            isolate(jobs, cause);
            return;
        }
        if (obstacle == null && !Thread.currentThread().isInterrupted()) {
            log.warn("Embedding waits for its provider: {}", cause);
        }
        obstacle = cause;
        synchronized (backoff) {
            queue.pause(error.retryAfter().orElseGet(backoff::next));
        }
        boolean mayBeTheText = error.kind() == EmbeddingException.Kind.UNAVAILABLE
                && error.retryAfter().isEmpty();
        for (EmbeddingJob job : jobs) {
            if (mayBeTheText) {
                job.failed(successes.get());
            }
            if (job.strikes() >= FATAL_STRIKES) {
                job.report(new JobResult.Refused(job, cause));
            } else {
                requeue(job);
            }
        }
    }

    /** A provider refuses a whole batch for one passage. Halving finds it. */
    private void isolate(List<EmbeddingJob> jobs, String cause) {
        if (jobs.size() == 1) {
            jobs.get(0).report(new JobResult.Refused(jobs.get(0), cause));
        } else {
            embed(jobs.subList(0, jobs.size() / 2));
            embed(jobs.subList(jobs.size() / 2, jobs.size()));
        }
    }

    private void requeue(EmbeddingJob job) {
        job.release();
        queue.add(job);
    }

    @Override
    public void close() {
        threads.close();
    }
}
