package dev.freshet.kafka.stream;

import dev.freshet.kafka.cluster.Bookmarks;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Log;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Redo;
import java.util.Map;

/**
 * A stage's place in the pipeline, and its ways to what lies outside the stream.
 *
 * @param output the topic of chunks that it writes
 * @param input its input topic, for reading again what its state only points at
 * @param redos the open requests to process keys again, by id, for any stage
 */
public record StageDefinition(
        Stage stage,
        String output,
        Topics topics,
        int partitions,
        Log input,
        Bookmarks bookmarks,
        Map<String, Redo> redos) {

    public static StageDefinition of(Stage stage, String output, Cluster cluster, Tables tables, Log input) {
        return new StageDefinition(
                stage,
                output,
                cluster.topics(),
                cluster.partitions(),
                input,
                Bookmarks.of(cluster, stage.input()),
                tables.redos().rows());
    }
}
