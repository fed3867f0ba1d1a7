package dev.freshet.kafka.progress;

import dev.freshet.concurrent.Threads;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Lets bulk work into the pipeline one slice at a time, and only when little is queued ahead of it. A live change, which
 * is never paced, then waits behind about one slice. Writers take turns. Thread-safe.
 */
public final class Pacer {
    /** A few hundredths of a second's work for the slowest stage, in characters of text. */
    public static final int SLICE_CHARS = 50_000;

    public static final int SLICE_DOCUMENTS = 50;

    /** Before the chunker and the embedder: a few live changes, but no slice. */
    private static final int QUEUED_DOCUMENTS = 8;

    private static final int QUEUED_CHUNKS = 30;
    /** Before the sink: one slice, which it writes while the chunker splits the next. */
    private static final int QUEUED_WRITES = 150;
    /** Each chunk that waits for a vector takes a little of its embedder's heap. */
    private static final int PENDING_EMBEDDINGS_PER_PARTITION = 150_000;

    private static final Duration RECHECK = Duration.ofMillis(40);

    private final BooleanSupplier hasRoom;
    private final Lock turn = new ReentrantLock(true);

    public Pacer(BooleanSupplier hasRoom) {
        this.hasRoom = hasRoom;
    }

    /** For writers of the documents topic. Only the serving generation counts: a rebuild holds up no source. */
    public static Pacer ofDocuments(Cluster cluster, Catalogs catalogs, Progress progress) {
        return new Pacer(() -> {
            Generation serving = catalogs.serving();
            Stage chunker = Stage.chunker(cluster.topics(), serving.getLineage());

            return progress.lag(chunker) <= QUEUED_DOCUMENTS + cluster.partitions()
                    && hasRoomForChunks(cluster, serving, progress)
                    && progress.backlog(progress.embedderOf(serving))
                            <= (long) PENDING_EMBEDDINGS_PER_PARTITION * cluster.partitions();
        });
    }

    /** For the chunks of large documents. */
    public static Pacer ofChunks(Cluster cluster, Catalogs catalogs, Progress progress, int lineage) {
        return new Pacer(() -> {
            Generation serving = catalogs.serving();
            return serving.getLineage() != lineage || hasRoomForChunks(cluster, serving, progress);
        });
    }

    private static boolean hasRoomForChunks(Cluster cluster, Generation generation, Progress progress) {
        return progress.lag(progress.embedderOf(generation)) <= QUEUED_CHUNKS + cluster.partitions()
                && progress.lag(Stage.sink(cluster.topics(), generation)) <= QUEUED_WRITES + cluster.partitions();
    }

    /** Waits for its turn and for room, however long that takes, and then writes one slice. */
    public void write(Runnable slice) {
        try {
            turn.lockInterruptibly();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        try {
            while (!hasRoom.getAsBoolean()) {
                Threads.pause(RECHECK);
            }
            slice.run();
        } finally {
            turn.unlock();
        }
    }
}
