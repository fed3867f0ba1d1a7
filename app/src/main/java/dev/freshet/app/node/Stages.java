package dev.freshet.app.node;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.app.node.StageFactory.Started;
import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.stream.StreamStage;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Keeps this process's stages in step with the catalog: one for each of its roles and each generation that is kept. */
final class Stages implements AutoCloseable {
    private static final List<Role> ROLES = List.of(Role.CHUNKER, Role.EMBEDDER, Role.SINK);

    private final Set<Role> roles;
    private final KafkaConnection connection;
    private final StageFactory factory;
    private final Indexes indexes;
    private final Map<Stage, Started> running = new ConcurrentHashMap<>();
    private final Loop loop;
    private volatile boolean reconciled;
    private int markedServing;

    Stages(Set<Role> roles, KafkaConnection connection, StageFactory factory, Indexes indexes) {
        this.roles = roles;
        this.connection = connection;
        this.factory = factory;
        this.indexes = indexes;
        loop = new Loop("stages", this::reconcile).start();
        connection.tables().catalogs().onChange(loop::wake);
    }

    boolean isRunning(Stage stage) {
        return running.containsKey(stage);
    }

    /** An index that lives in this process says nothing true until its sink has found its place in it. */
    boolean isFed(Generation generation) {
        Started sink = running.get(Stage.sink(connection.cluster().topics(), generation));
        return !Indexes.isLocal(generation) || (sink != null && sink.working().getAsBoolean());
    }

    /** Returns normally if Kafka answers and each of the serving generation's stages here is at work. */
    void confirmRunning() {
        connection.tables().catalogs().catchUp();
        for (Stage stage :
                connection.progress().stagesOf(connection.tables().catalogs().serving())) {
            Started started = running.get(stage);
            if (!reconciled || (started != null && !started.working().getAsBoolean())) {
                throw new Refusal(
                        Refusal.Reason.UNAVAILABLE,
                        "Not ready: " + (reconciled ? stage.describe() : "Freshet") + " is starting");
            }
        }
    }

    private Duration reconcile() {
        Catalog catalog = connection.tables().catalogs().current();
        Map<Stage, Supplier<Started>> wanted = new LinkedHashMap<>();
        for (Generation generation : catalog.getGenerations()) {
            List<Stage> stages = connection.progress().stagesOf(generation);
            for (Role role : ROLES) {
                Stage stage = stages.get(ROLES.indexOf(role));
                if (roles.contains(role)) {
                    wanted.putIfAbsent(stage, () -> factory.start(role, stage, generation));
                }
            }
        }
        running.forEach((stage, started) -> {
            if (!wanted.containsKey(stage) || !started.alive().getAsBoolean()) {
                started.resources().close();
                StreamStage.deleteLocalState(stage, factory.host());
                running.remove(stage);
            }
        });
        indexes.closeAllBut(catalog.getGenerations());
        startMissing(wanted);
        reconciled = true;
        if (roles.contains(Role.SINK) && markedServing != catalog.getServing()) {
            indexes.of(Catalogs.find(catalog, catalog.getServing())).markServing();
            markedServing = catalog.getServing();
        }
        return Duration.ofSeconds(5);
    }

    /** A stage that cannot start keeps no other from starting. */
    private void startMissing(Map<Stage, Supplier<Started>> wanted) {
        RuntimeException failure = null;
        for (Map.Entry<Stage, Supplier<Started>> stage : wanted.entrySet()) {
            try {
                if (!running.containsKey(stage.getKey())) {
                    running.put(stage.getKey(), stage.getValue().get());
                }
            } catch (RuntimeException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public void close() {
        loop.finish();
        running.values().parallelStream().forEach(started -> started.resources().close());
    }
}
