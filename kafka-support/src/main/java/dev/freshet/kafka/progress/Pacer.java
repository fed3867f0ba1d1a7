package dev.freshet.kafka.progress;

import dev.freshet.concurrent.Threads;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Lets bulk work into each partition a slice at a time, once the last has nearly drained. Each partition has a
 * {@link Window} of its own, so throughput grows with their number. A live change, which is never paced, waits behind
 * about one slice. Writers to one partition take turns. Thread-safe.
 */
public final class Pacer {
    /** What the windows come to together at first. */
    public static final int SLICE_DOCUMENTS = 50;

    private static final int SLICE_CHUNKS = 150;

    /** Before the chunker and the embedder: a few live changes, but no slice. */
    private static final int QUEUED_DOCUMENTS = 5;

    private static final int QUEUED_CHUNKS = 16;

    /** A short document's passage, its text segment, and the passage again with its vector. */
    private static final int WRITES_PER_DOCUMENT = 3;

    /** Each of these takes a little of its stage's heap. */
    private static final int PENDING_EMBEDDINGS = 150_000;

    private static final int DEFERRED_DOCUMENTS = 200;

    private static final Duration RECHECK = Duration.ofMillis(30);

    /** One look at the pipeline. */
    private interface Queues {
        boolean hasRoom(int partition, int window);
    }

    private final Supplier<Queues> look;
    private final IntPredicate hasShortBacklogs;
    private final List<Window> windows;
    private final List<Lock> turns;

    /** For a single partition, with a window that stays as it is. */
    public Pacer(BooleanSupplier hasRoom) {
        this(
                1,
                () -> new Window(SLICE_DOCUMENTS, SLICE_DOCUMENTS, SLICE_DOCUMENTS),
                () -> (partition, window) -> hasRoom.getAsBoolean(),
                partition -> true);
    }

    private Pacer(int partitions, Supplier<Window> window, Supplier<Queues> look, IntPredicate hasShortBacklogs) {
        this.look = look;
        this.hasShortBacklogs = hasShortBacklogs;
        this.windows = Stream.generate(window).limit(partitions).toList();
        this.turns = Stream.<Lock>generate(() -> new ReentrantLock(true))
                .limit(partitions)
                .toList();
    }

    /**
     * For writers of the documents topic. Only the serving generation counts: a rebuild holds up no source.
     *
     * @param beforeText may throw, to refuse a slice that has text in it
     */
    public static Pacer ofDocuments(Cluster cluster, Catalogs catalogs, Progress progress, Runnable beforeText) {
        int first = Math.max(2 * QUEUED_DOCUMENTS, SLICE_DOCUMENTS / cluster.partitions());
        return new Pacer(
                cluster.partitions(),
                () -> new Window(Math.max(QUEUED_DOCUMENTS + 1, first / 2), first, 1000),
                () -> {
                    Lags lags = progress.lags(catalogs.serving());
                    return (partition, window) -> lags.chunker(partition) <= QUEUED_DOCUMENTS
                            && hasRoomForChunks(lags, partition, WRITES_PER_DOCUMENT * window);
                },
                partition -> {
                    beforeText.run();
                    List<Stage> stages = progress.stagesOf(catalogs.serving());
                    return progress.backlog(stages.get(0), partition) <= DEFERRED_DOCUMENTS
                            && progress.backlog(stages.get(1), partition) <= PENDING_EMBEDDINGS;
                });
    }

    /** For the chunks of large documents, and a backfill's vectors. Its windows count records. */
    public static Pacer ofChunks(
            Cluster cluster, Catalogs catalogs, Progress progress, int lineage, BooleanSupplier paused) {
        return new Pacer(
                cluster.partitions(),
                () -> new Window(2 * QUEUED_CHUNKS, SLICE_CHUNKS / 2, 2000),
                () -> {
                    Generation serving = catalogs.serving();
                    if (paused.getAsBoolean()) {
                        return (partition, window) -> false;
                    }
                    if (serving.getLineage() != lineage) {
                        return (partition, window) -> true;
                    }
                    Lags lags = progress.lags(serving);
                    return (partition, window) -> hasRoomForChunks(lags, partition, window);
                },
                partition -> true);
    }

    /** The sink may still have one slice, which it writes while the stages before it work on the next. */
    private static boolean hasRoomForChunks(Lags lags, int partition, int slice) {
        return lags.embedder(partition) <= QUEUED_CHUNKS && lags.sink(partition) <= slice;
    }

    public Slice newSlice() {
        return new Slice(this);
    }

    /** How much the next slice may put into a partition. */
    public int window(int partition) {
        return windows.get(partition).nextSlice();
    }

    /**
     * Waits for its turn and for room, however long that takes.
     *
     * @param load how much the caller will then write, or 0 to leave the window as it is
     */
    public void awaitRoom(int partition, int load) {
        write(new TreeMap<>(Map.of(partition, load)), () -> {});
    }

    int partitions() {
        return windows.size();
    }

    /** It holds no turn, so that deletions and changes of readers pass text that waits for a model. */
    void awaitShortBacklogs(Set<Integer> partitions) {
        while (!partitions.stream().allMatch(hasShortBacklogs::test)) {
            Threads.pause(RECHECK);
        }
    }

    /** Turns are taken in the order of partitions, so that no two writers wait for each other. */
    void write(SortedMap<Integer, Integer> loads, Runnable slice) {
        List<Lock> held = new ArrayList<>();
        try {
            for (int partition : loads.keySet()) {
                turns.get(partition).lockInterruptibly();
                held.add(turns.get(partition));
            }
            awaitDrained(new HashSet<>(loads.keySet()));
            slice.run();
            long now = System.nanoTime();
            loads.forEach((partition, load) -> windows.get(partition).sent(load, now));
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } finally {
            held.forEach(Lock::unlock);
        }
    }

    private void awaitDrained(Set<Integer> waiting) {
        while (!waiting.isEmpty()) {
            Queues queues = look.get();
            long now = System.nanoTime();
            waiting.removeIf(partition -> {
                boolean drained =
                        queues.hasRoom(partition, windows.get(partition).size());
                windows.get(partition).observe(drained, now);
                return drained;
            });
            if (!waiting.isEmpty()) {
                Threads.pause(RECHECK);
            }
        }
    }
}
