package dev.freshet.index.sink;

import dev.freshet.backbone.cluster.Cluster;
import dev.freshet.backbone.cluster.Entry;
import dev.freshet.backbone.cluster.KafkaLog;
import dev.freshet.backbone.progress.Stage;
import dev.freshet.backbone.table.Table;
import dev.freshet.schemas.avro.Redo;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** Carries out the {@link Redo} requests for the sink's partitions. It runs between polls, so it races with no change. */
final class SinkRepairs {
    private final Stage stage;
    private final Cluster cluster;
    private final Table<Redo> redos;
    private final SinkWriter writer;

    SinkRepairs(Stage stage, Cluster cluster, Table<Redo> redos, SinkWriter writer) {
        this.stage = stage;
        this.cluster = cluster;
        this.redos = redos;
        this.writer = writer;
    }

    void carryOut(Set<TopicPartition> owned) {
        redos.rows().forEach((id, redo) -> {
            if (redo.getStage().equals(stage.name())
                    && owned.contains(new TopicPartition(stage.input(), redo.getPartition()))) {
                writer.write(redo.getPartition(), currentRecords(redo));
                redos.put(id, null);
            }
        });
    }

    private List<Entry> currentRecords(Redo redo) {
        try (KafkaLog topic = new KafkaLog(cluster, stage.input())) {
            Map<String, Entry> latest = topic.latest(redo.getPartition(), Set.copyOf(redo.getKeys()));
            return redo.getKeys().stream()
                    .map(key -> latest.getOrDefault(key, new Entry(key, null, -1, 0)))
                    .toList();
        }
    }
}
