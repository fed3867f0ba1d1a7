package dev.freshet.kafka.progress;

import dev.freshet.concurrent.Threads;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.table.Tables;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Answers afresh, on every call, what is still on its way. Thread-safe. */
public final class Progress implements AutoCloseable {
    private final Cluster cluster;
    private final Tables tables;
    private final Positions positions;
    private @Nullable Lags lags;
    private long lagsTakenAt;

    public Progress(Cluster cluster, Tables tables) {
        this.cluster = cluster;
        this.tables = tables;
        this.positions = new Positions(cluster);
    }

    public List<Stage> stagesOf(Generation generation) {
        return Stage.allOf(cluster.topics(), generation);
    }

    /** Each stage once, though generations of one lineage share their chunker and embedder. */
    public List<Stage> stagesOf(List<Generation> generations) {
        return generations.stream()
                .flatMap(generation -> stagesOf(generation).stream())
                .distinct()
                .toList();
    }

    public Stage embedderOf(Generation generation) {
        return Stage.embedder(cluster.topics(), generation.getLineage());
    }

    /** The offsets of its input that a stage has yet to read. */
    public long lag(Stage stage) {
        return positions.distance(stage, endOf(stage));
    }

    /** When the change behind the first record that a stage has yet to read reached Freshet. */
    public Optional<Instant> oldestUnread(Stage stage) {
        return positions.oldestUnread(stage);
    }

    /** The work that a stage has read and not finished, as last reported: documents to split, or chunks to embed. */
    public long backlog(Stage stage) {
        return backlogs(stage).values().stream().mapToLong(Backlog::getSize).sum();
    }

    long backlog(Stage stage, int partition) {
        return tables.backlogs()
                .get(stage.keyFor(partition))
                .map(Backlog::getSize)
                .orElse(0L);
    }

    /** As of some moment after the call. Callers that wait at the same time share one look. */
    Lags lags(Generation generation) {
        long asked = System.nanoTime();
        List<Stage> stages = stagesOf(generation);
        synchronized (this) {
            Lags last = lags;
            if (last == null || lagsTakenAt - asked < 0 || !last.stages().equals(stages)) {
                long began = System.nanoTime();
                last = positions.lags(stages);
                lags = last;
                lagsTakenAt = began;
            }
            return last;
        }
    }

    /** Why a stage's backlog is not moving, if it has said so. */
    public Optional<String> obstacle(Stage stage) {
        return backlogs(stage).values().stream()
                .map(Backlog::getObstacle)
                .filter(Objects::nonNull)
                .findAny();
    }

    /**
     * Whether all that Kafka had before this call is in the generation's index, with its vector. Stages are asked
     * upstream first: work moves only downstream, so none can slip behind the question.
     */
    public boolean isDrained(Generation generation) {
        if (!tables.redos().catchUp() || !tables.redos().rows().isEmpty()) {
            return false;
        }
        return stagesOf(generation).stream()
                .allMatch(stage -> lag(stage) == 0 && tables.backlogs().catchUp() && backlog(stage) == 0);
    }

    /** Follows all that Kafka has now through to the generation's index, whatever is written after it. */
    public Barrier barrier(Generation generation) {
        return new Barrier(stagesOf(generation), true);
    }

    /** As {@link #barrier}, but leaves behind the large documents, which are allowed to take their time. */
    public Barrier quickBarrier(Generation generation) {
        return new Barrier(stagesOf(generation), false);
    }

    private Map<TopicPartition, Long> endOf(Stage stage) {
        return cluster.endOffsets(cluster.partitionsOf(stage.input()));
    }

    private Map<TopicPartition, Backlog> backlogs(Stage stage) {
        Map<TopicPartition, Backlog> backlogs = new HashMap<>();
        for (TopicPartition partition : cluster.partitionsOf(stage.input())) {
            tables.backlogs()
                    .get(stage.keyFor(partition.partition()))
                    .ifPresent(backlog -> backlogs.put(partition, backlog));
        }
        return backlogs;
    }

    @Override
    public void close() {
        positions.close();
    }

    /** A line drawn across the pipeline. It does not wait for vectors. Not thread-safe. */
    public final class Barrier {
        private final Deque<Stage> ahead;
        private final boolean awaitsHeldWork;
        private Map<TopicPartition, Long> targets;

        private Barrier(List<Stage> stages, boolean awaitsHeldWork) {
            this.awaitsHeldWork = awaitsHeldWork;
            ahead = new ArrayDeque<>(stages);
            targets = endOf(ahead.getFirst());
        }

        /** Moves the line as far down as the stages allow, and tells whether it has left the last of them. */
        public boolean isPassed() {
            while (!ahead.isEmpty() && hasPassed(ahead.getFirst())) {
                // The next stage's input is measured only now, when it holds all that this one made of its own.
                targets = ahead.stream()
                        .skip(1)
                        .findFirst()
                        .map(Progress.this::endOf)
                        .orElse(Map.of());
                ahead.removeFirst();
            }
            return ahead.isEmpty();
        }

        /** Tells whether it passes within some time. */
        public boolean await(Duration timeout) {
            long deadline = System.nanoTime() + timeout.toNanos();
            while (!isPassed() && deadline - System.nanoTime() > 0) {
                Threads.pause(Duration.ofMillis(25));
            }
            return ahead.isEmpty();
        }

        /** The stage that the line is waiting for. */
        public Optional<Stage> waitingFor() {
            return Optional.ofNullable(ahead.peekFirst());
        }

        private boolean hasPassed(Stage stage) {
            return positions.distance(stage, targets) == 0 && !(awaitsHeldWork && holdsWork(stage));
        }

        private boolean holdsWork(Stage stage) {
            return !tables.backlogs().catchUp()
                    || backlogs(stage).entrySet().stream().anyMatch(backlog -> {
                        Long heldFrom = backlog.getValue().getHeldFrom();
                        return heldFrom != null && heldFrom < targets.getOrDefault(backlog.getKey(), 0L);
                    });
        }
    }
}
