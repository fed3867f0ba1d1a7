package dev.freshet.query.operations;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The serving generation's stages as they stand, for drawing. Two readings give a rate. Thread-safe. */
public final class Flow {
    private final Cluster cluster;
    private final Tables tables;
    private final Progress progress;

    /**
     * @param position how many offsets it has read in all, which counts transaction markers too
     * @param waitingMillis how long ago the oldest change that it has yet to read reached Freshet
     */
    public record Step(
            String name,
            String input,
            long position,
            long lag,
            long backlog,
            long waitingMillis,
            @Nullable String obstacle) {}

    public record Reading(Instant at, List<Step> stages) {}

    public Flow(Cluster cluster, Tables tables, Progress progress) {
        this.cluster = cluster;
        this.tables = tables;
        this.progress = progress;
    }

    public Reading read() {
        return new Reading(
                Instant.now(),
                progress.stagesOf(tables.catalogs().serving()).stream()
                        .map(this::stepOf)
                        .toList());
    }

    private Step stepOf(Stage stage) {
        long end = cluster.endOffsets(cluster.partitionsOf(stage.input())).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        long lag = progress.lag(stage);
        long waiting = lag == 0
                ? 0
                : progress.oldestUnread(stage)
                        .map(at ->
                                Math.max(0, Duration.between(at, Instant.now()).toMillis()))
                        .orElse(0L);
        return new Step(
                stage.name(),
                stage.input(),
                Math.max(0, end - lag),
                lag,
                progress.backlog(stage),
                waiting,
                progress.obstacle(stage).orElse(null));
    }
}
