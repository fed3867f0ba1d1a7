package dev.freshet.connectors.sync;

import dev.freshet.concurrent.Loop;
import dev.freshet.connectors.Source;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Slice;
import dev.freshet.kafka.table.Tables;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Priority;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deletes all that a source has published. It can be cut short at any point and run again. */
final class SourceRemoval implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(SourceRemoval.class);

    private final SourceKey key;
    private final Cluster cluster;
    private final Tables tables;
    private final Pacer pacer;
    private final Optional<SourceDefinition> definition;
    private final Loop loop;
    private volatile boolean done;

    /** Marks the source as being removed before it returns, so that the removal outlives this process. */
    SourceRemoval(SourceKey key, Optional<SourceDefinition> definition, Cluster cluster, Tables tables, Pacer pacer) {
        this.key = key;
        this.definition = definition;
        this.cluster = cluster;
        this.tables = tables;
        this.pacer = pacer;
        publish(SourceState.REMOVING);
        loop = new Loop("remove-" + key, this::remove).start();
    }

    boolean isDone() {
        return done;
    }

    private Duration remove() {
        if (!done) {
            deleteDocuments();
            KafkaInstallation installation = new KafkaInstallation(key, cluster);
            definition.ifPresent(configured -> release(configured, installation));
            installation.deleteHistory();
            if (definition.isPresent()) {
                publish(SourceState.REMOVED);
            } else {
                tables.sources().put(key.toString(), null);
            }
            done = true;
        }
        return Duration.ofDays(1);
    }

    /** A source is often removed because it is gone, so the removal does not wait for it. */
    private void release(SourceDefinition configured, KafkaInstallation installation) {
        try (Source source = configured.source().opener().get()) {
            source.join(installation);
            source.release();
        } catch (IOException e) {
            log.warn(
                    "Source {} could not be cleaned up after. Remove it again once it can be reached: {}",
                    key,
                    e.getMessage());
        }
    }

    private void deleteDocuments() {
        String prefix = key + "/";
        try (KafkaSourceWriter writer = new KafkaSourceWriter(key, cluster, tables);
                KafkaLog documents = new KafkaLog(cluster, cluster.topics().documents())) {
            SourceWriter.Stored stored = writer.read();
            writer.commitGroups(
                    stored.groups().keySet().stream().collect(Collectors.toMap(group -> group, group -> Set.of())));
            Set<String> ids = new TreeSet<>(stored.ledger().keySet());
            if (key.name().equals(SourceKey.PUSH)) {
                // Pushes keep no ledger.
                for (int partition = 0; partition < cluster.partitions(); partition++) {
                    documents
                            .liveKeys(partition, found -> found.startsWith(prefix))
                            .forEach(found -> ids.add(found.substring(prefix.length())));
                }
            }
            writer.forgetCheckpoint();
            writer.commitParts(
                    stored.parts().keySet().stream().collect(Collectors.toMap(part -> part, part -> Optional.empty())),
                    Map.of());
            List<Change> deletions = ids.stream().map(Change::deletion).toList();
            for (List<Change> batch : Batches.of(deletions, Pacer.SLICE_DOCUMENTS)) {
                Slice slice = pacer.newSlice();
                batch.forEach(deletion -> slice.add(key.document(deletion.id()), 0));
                slice.write(() -> writer.commit(batch, null, Priority.BACKFILL));
            }
        }
    }

    private void publish(SourceState state) {
        Optional<SourceStatus> last = tables.sources().get(key.toString());
        StatusReporter.publishingTo(tables)
                .accept(SourceStatus.newBuilder()
                        .setWorkspace(key.workspace())
                        .setName(key.name())
                        .setType(last.map(SourceStatus::getType).orElse(SourceKey.PUSH))
                        .setLocation(last.map(SourceStatus::getLocation).orElse(""))
                        .setState(state)
                        .build());
    }

    @Override
    public void close() {
        loop.close();
    }
}
