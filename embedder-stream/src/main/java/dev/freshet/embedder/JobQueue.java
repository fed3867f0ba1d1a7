package dev.freshet.embedder;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Hands out jobs: live before backfill, and within each the sources in turn. Thread-safe. */
final class JobQueue {
    /** After this many strikes a job goes alone, so that it cannot take others down with it. */
    static final int SUSPECT_STRIKES = 2;

    private final Lanes live = new Lanes();
    private final Lanes backfill = new Lanes();
    private long pausedUntil = System.nanoTime();

    synchronized void add(EmbeddingJob job) {
        (job.isLive() ? live : backfill).add(job);
        notifyAll();
    }

    /** Hands out nothing for a while. */
    synchronized void pause(Duration time) {
        long until = System.nanoTime() + time.toNanos();
        if (until - pausedUntil > 0) {
            pausedUntil = until;
        }
    }

    /** Waits for work. A batch is all live or all backfill, so that a live edit waits for no long batch of its own. */
    synchronized List<EmbeddingJob> take(int limit) throws InterruptedException {
        while (true) {
            long pause = pausedUntil - System.nanoTime();
            if (pause > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, pause);
                continue;
            }
            List<EmbeddingJob> batch = live.take(limit);
            if (batch.isEmpty()) {
                batch = backfill.take(limit);
            }
            if (!batch.isEmpty()) {
                return batch;
            }
            wait();
        }
    }

    /** The jobs that follow this one in its lane. */
    synchronized List<EmbeddingJob> behind(EmbeddingJob job, int limit) {
        Deque<EmbeddingJob> lane = (job.isLive() ? live : backfill).bySource.get(job.source());
        return lane == null ? List.of() : lane.stream().limit(limit).toList();
    }

    private static final class Lanes {
        /** The source whose turn it is comes first. No lane is empty. */
        private final Map<String, Deque<EmbeddingJob>> bySource = new LinkedHashMap<>();

        void add(EmbeddingJob job) {
            bySource.computeIfAbsent(job.source(), source -> new ArrayDeque<>()).add(job);
        }

        List<EmbeddingJob> take(int limit) {
            List<EmbeddingJob> batch = new ArrayList<>();
            while (batch.size() < limit && !bySource.isEmpty()) {
                String source = bySource.keySet().iterator().next();
                Deque<EmbeddingJob> lane = requireNonNull(bySource.get(source));
                boolean suspect = lane.getFirst().strikes() >= SUSPECT_STRIKES;
                if (suspect && !batch.isEmpty()) {
                    break;
                }
                EmbeddingJob job = lane.removeFirst();
                bySource.remove(source);
                if (!lane.isEmpty()) {
                    bySource.put(source, lane);
                }
                if (job.take()) {
                    batch.add(job);
                    if (suspect) {
                        break;
                    }
                }
            }
            return batch;
        }
    }
}
