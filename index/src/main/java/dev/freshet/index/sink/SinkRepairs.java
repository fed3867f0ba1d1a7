package dev.freshet.index.sink;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.schemas.avro.Redo;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** Carries out the {@link Redo} requests for the sink's partitions. It runs between polls, so it races with no change. */
record SinkRepairs(Stage stage, Cluster cluster, TopicTable<Redo> redos, SinkWriter writer) {

    void carryOut(Set<TopicPartition> owned) {
        redos.rows().forEach((id, redo) -> {
            if (redo.getStage().equals(stage.name())
                    && owned.contains(new TopicPartition(stage.input(), redo.getPartition()))) {
                writer.write(redo.getPartition(), currentRecords(redo));
                redos.put(id, null);
            }
        });
    }

    private List<LogRecord> currentRecords(Redo redo) {
        try (KafkaLog topic = new KafkaLog(cluster, stage.input())) {
            Map<String, LogRecord> latest = topic.latest(redo.getPartition(), Set.copyOf(redo.getKeys()));
            return redo.getKeys().stream()
                    .map(key -> latest.getOrDefault(key, new LogRecord(key, null, -1, 0)))
                    .toList();
        }
    }
}
