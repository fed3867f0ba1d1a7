package dev.freshet.app.maintenance;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.kafka.table.Tables;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;

/** Deletes what dropped generations leave behind. Every step can be repeated, and by several processes at once. */
public final class GenerationCleaner implements AutoCloseable {
    private final KafkaConnection connection;
    private final Admin admin;
    private final Consumer<Generation> dropIndex;
    private final Predicate<Stage> runsHere;
    private final Loop loop;

    public GenerationCleaner(KafkaConnection connection, Consumer<Generation> dropIndex, Predicate<Stage> runsHere) {
        this.connection = connection;
        this.admin = connection.cluster().admin();
        this.dropIndex = dropIndex;
        this.runsHere = runsHere;
        this.loop = new Loop("janitor", this::tidy).start();
        connection.tables().catalogs().onChange(loop::wake);
    }

    private Duration tidy() {
        Catalogs catalogs = connection.tables().catalogs();
        Catalog catalog = catalogs.current();
        List<Stage> needed = connection.progress().stagesOf(catalog.getGenerations());
        // The newest first: an old index that can no longer be reached must not keep later ones from going.
        List<Generation> dropped = new ArrayList<>(catalog.getDropped());
        Collections.reverse(dropped);
        for (Generation generation : dropped) {
            List<Stage> unneeded = connection.progress().stagesOf(generation).stream()
                    .filter(stage -> !needed.contains(stage))
                    .toList();
            if (unneeded.stream().noneMatch(runsHere) && unneeded.stream().allMatch(this::deleteGroup)) {
                deleteTopics(generation, unneeded);
                unneeded.forEach(this::deleteRows);
                dropIndex.accept(generation);
                catalogs.update(current -> Catalog.newBuilder(current)
                        .setDropped(current.getDropped().stream()
                                .filter(other -> other.getId() != generation.getId())
                                .toList())
                        .build());
            }
        }
        return dropped.isEmpty() ? Duration.ofHours(1) : Duration.ofMillis(500);
    }

    /** False while some process still runs the stage. */
    private boolean deleteGroup(Stage stage) {
        try {
            Futures.get(admin.deleteConsumerGroups(List.of(stage.group())).all());
            return true;
        } catch (GroupIdNotFoundException e) {
            return true;
        } catch (GroupNotEmptyException e) {
            return false;
        }
    }

    private void deleteTopics(Generation generation, List<Stage> unneeded) {
        Stage embedder = connection.progress().embedderOf(generation);
        if (!unneeded.contains(embedder)) {
            return;
        }
        Set<String> own = Set.of(embedder.input(), connection.cluster().topics().embedded(generation.getLineage()));
        List<String> topics = Futures.get(admin.listTopics().names()).stream()
                .filter(topic -> own.contains(topic)
                        || unneeded.stream()
                                .anyMatch(stage -> topic.matches(Pattern.quote(stage.group()) + "-\\w+-changelog")))
                .toList();
        Futures.get(admin.deleteTopics(topics).all());
    }

    private void deleteRows(Stage stage) {
        Tables tables = connection.tables();
        for (TopicTable<?> table : List.of(tables.failures(), tables.backlogs(), tables.redos())) {
            table.awaitCurrent();
            table.rows().keySet().stream()
                    .filter(key -> key.startsWith(stage.keyFor("")))
                    .toList()
                    .forEach(key -> table.send(key, null));
        }
    }

    @Override
    public void close() {
        loop.close();
    }
}
