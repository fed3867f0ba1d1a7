package dev.freshet.embedder;

import dev.freshet.kafka.cluster.Log;
import dev.freshet.schemas.Codec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Reads the chunks of waiting jobs back from the topic, many at a time. Thread-safe. */
final class ChunkLoader {
    private static final int READ_AHEAD = 256;

    private final Log chunks;
    private final JobQueue queue;

    ChunkLoader(Log chunks, JobQueue queue) {
        this.chunks = chunks;
        this.queue = queue;
    }

    /** A job that still has no chunk afterwards has lost its record. */
    void load(List<EmbeddingJob> batch) {
        if (batch.stream().anyMatch(job -> job.chunk() == null)) {
            loadAlone(batch);
        }
    }

    /** Workers run out together, and the first to come here reads for all of them. */
    private synchronized void loadAlone(List<EmbeddingJob> batch) {
        List<EmbeddingJob> wanted = new ArrayList<>(batch);
        batch.stream()
                .filter(job -> job.chunk() == null)
                .findFirst()
                .ifPresent(job -> wanted.addAll(queue.behind(job, READ_AHEAD)));
        Map<Integer, SortedMap<Long, List<EmbeddingJob>>> places = new HashMap<>();
        for (EmbeddingJob job : wanted) {
            if (job.chunk() == null && !job.isCancelled()) {
                places.computeIfAbsent(job.partition(), partition -> new TreeMap<>())
                        .computeIfAbsent(job.offset(), offset -> new ArrayList<>())
                        .add(job);
            }
        }
        places.forEach((partition, jobs) -> chunks.read(partition, new TreeSet<>(jobs.keySet()))
                .forEach((offset, entry) -> {
                    byte[] value = entry.value();
                    for (EmbeddingJob job : jobs.getOrDefault(offset, List.of())) {
                        if (value != null && entry.key().equals(job.key())) {
                            job.load(offset, Codec.CHUNK.decode(value));
                        }
                    }
                }));
    }
}
