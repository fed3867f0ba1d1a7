package dev.freshet.app.node;

import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.ClusterSettings;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.schemas.Topics;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * Writes a sweep to each partition that holds text, from time to time. A broker compacts only closed segments, and
 * closes one only when a record arrives, so in a quiet partition deleted text would otherwise stay for good.
 */
final class Sweeper implements AutoCloseable {
    private final Cluster cluster;
    private final Catalogs catalogs;
    private final Loop loop;

    Sweeper(Cluster cluster, Catalogs catalogs) {
        this.cluster = cluster;
        this.catalogs = catalogs;
        this.loop = new Loop("sweeper", this::sweep).start();
    }

    private Duration sweep() {
        catalogs.current().getGenerations().stream()
                .flatMap(generation -> Stage.allOf(cluster.topics(), generation).stream())
                .map(Stage::input)
                .distinct()
                .flatMap(topic -> cluster.partitionsOf(topic).stream())
                .map(partition -> cluster.send(partition.topic(), partition.partition(), Topics.SWEEP_KEY, null))
                .toList()
                .forEach(Futures::get);
        // Sweeps also date the readers' bookmarks, which must stay well within the tombstones' life.
        ClusterSettings settings = cluster.settings();
        return Collections.min(
                List.of(settings.erasureStep(), settings.tombstoneRetention().dividedBy(2)));
    }

    @Override
    public void close() {
        loop.close();
    }
}
