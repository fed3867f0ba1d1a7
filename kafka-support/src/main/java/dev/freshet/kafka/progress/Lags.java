package dev.freshet.kafka.progress;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/** The offsets that each stage of a generation had yet to read at one moment, by partition. */
record Lags(List<Stage> stages, Map<TopicPartition, Long> unread) {
    long chunker(int partition) {
        return of(0, partition);
    }

    long embedder(int partition) {
        return of(1, partition);
    }

    long sink(int partition) {
        return of(2, partition);
    }

    private long of(int stage, int partition) {
        return requireNonNull(unread.get(new TopicPartition(stages.get(stage).input(), partition)));
    }
}
