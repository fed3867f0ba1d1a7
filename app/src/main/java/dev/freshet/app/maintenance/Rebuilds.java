package dev.freshet.app.maintenance;

import dev.freshet.app.node.Backbone;
import dev.freshet.app.settings.Recipe;
import dev.freshet.backbone.cluster.Cluster;
import dev.freshet.backbone.concurrent.Loop;
import dev.freshet.backbone.progress.Progress;
import dev.freshet.backbone.progress.Stage;
import dev.freshet.backbone.table.Catalogs;
import dev.freshet.query.Refusal;
import dev.freshet.query.Surroundings;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts, finishes and undoes rebuilds. Each is one change of the catalog, which every process then follows, so a
 * rebuild needs nobody to stay alive for it. Thread-safe.
 */
public final class Rebuilds implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Rebuilds.class);
    private static final Duration ROLLBACK_PATIENCE = Duration.ofSeconds(30);

    private final Backbone backbone;
    private final Catalogs catalogs;
    private final Recipe recipe;
    private final Surroundings surroundings;
    private final Loop loop;

    public Rebuilds(Backbone backbone, Recipe recipe, Surroundings surroundings) {
        this.backbone = backbone;
        this.catalogs = backbone.tables().catalogs();
        this.recipe = recipe;
        this.surroundings = surroundings;
        this.loop = new Loop("rebuilds", this::switchIfCaughtUp).start();
        catalogs.onChange(loop::wake);
    }

    /** Begins a generation with today's settings, unless one with those is already being filled. */
    Catalog start() {
        return catalogs.update(catalog -> {
            Integer building = catalog.getBuilding();
            if (building != null
                    && recipe.differencesFrom(Catalogs.find(catalog, building)).isEmpty()) {
                return catalog;
            }
            Catalog rest = without(catalog, building);
            int id = rest.getLastId() + 1;
            int lineage = rest.getGenerations().stream()
                    .filter(recipe::hasSameChunksAs)
                    .mapToInt(Generation::getLineage)
                    .max()
                    .orElse(id);
            backbone.cluster().layout().ensureLineage(lineage);
            return Catalog.newBuilder(rest)
                    .setGenerations(plus(rest.getGenerations(), recipe.toGeneration(id, lineage)))
                    .setBuilding(id)
                    .setLastId(id)
                    .build();
        });
    }

    Catalog cancel() {
        return catalogs.update(catalog -> without(catalog, require(catalog.getBuilding(), "No rebuild is running")));
    }

    Catalog dropPrevious() {
        return catalogs.update(
                catalog -> without(catalog, require(catalog.getPrevious(), "No earlier generation is kept")));
    }

    /** The earlier generation has followed every change since it stopped serving, so going back undoes none. */
    Catalog rollBack() {
        return catalogs.update(catalog -> {
            int previous = require(catalog.getPrevious(), "No earlier generation is kept");
            if (!catchesUp(Catalogs.find(catalog, previous), ROLLBACK_PATIENCE)) {
                throw new Refusal(
                        Refusal.Reason.CONFLICT,
                        "Generation " + previous + " is behind, and cannot serve until it has caught up");
            }
            return Catalog.newBuilder(catalog)
                    .setServing(previous)
                    .setPrevious(catalog.getServing())
                    .build();
        });
    }

    Catalog current() {
        return catalogs.current();
    }

    private Duration switchIfCaughtUp() {
        Catalog catalog = catalogs.current();
        Integer id = catalog.getBuilding();
        if (id == null) {
            return Duration.ofHours(1);
        }
        Generation building = Catalogs.find(catalog, id);
        Duration look = Duration.ofSeconds(5);
        // The first barrier brings every chunk to the embedder. The second brings their vectors to the index.
        if (!catchesUp(building, look) || !hasItsVectors(building) || !catchesUp(building, look)) {
            return Duration.ofMillis(200);
        }
        catalogs.update(current -> id.equals(current.getBuilding())
                ? Catalog.newBuilder(without(current, current.getPrevious()))
                        .setServing(id)
                        .setPrevious(current.getServing())
                        .setBuilding(null)
                        .build()
                : current);
        log.info("Generation {} is serving", catalogs.current().getServing());
        return Duration.ZERO;
    }

    private boolean hasItsVectors(Generation building) {
        Progress progress = backbone.progress();
        return building.getLineage() == catalogs.serving().getLineage()
                || (progress.backlog(progress.embedderOf(building)) == 0
                        && backbone.tables().failures().catchUp()
                        && objectionTo(building, backbone).isEmpty());
    }

    /** Why a generation is not fit to serve, if its model is failing or has refused much that the serving one took. */
    public static Optional<String> objectionTo(Generation building, Backbone backbone) {
        Stage embedder = backbone.progress().embedderOf(building);
        List<Failure> refused = failuresOf(embedder, backbone);
        long before = failuresOf(
                        backbone.progress()
                                .embedderOf(backbone.tables().catalogs().serving()),
                        backbone)
                .size();
        Cluster cluster = backbone.cluster();
        long records = cluster.endOffsets(cluster.partitionsOf(embedder.input())).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        Optional<String> cause = refused.size() - before > Math.max(1, records / 10)
                ? Optional.of("its model has refused " + refused.size() + " chunks: "
                        + refused.get(0).getCause())
                : backbone.progress().obstacle(embedder);
        return cause.map(text -> "Generation " + building.getId() + " cannot serve yet: " + text);
    }

    private static List<Failure> failuresOf(Stage stage, Backbone backbone) {
        return backbone.tables().failures().rows().values().stream()
                .filter(failure -> failure.getStage().equals(stage.name()))
                .toList();
    }

    private boolean catchesUp(Generation generation, Duration patience) {
        Optional<Surroundings.Searchable> open = surroundings.open(generation);
        if (open.isEmpty() || !backbone.progress().barrier(generation).await(patience)) {
            return false;
        }
        open.get().index().ping();
        return true;
    }

    private static Catalog without(Catalog catalog, @Nullable Integer id) {
        if (id == null) {
            return catalog;
        }
        return Catalog.newBuilder(catalog)
                .setGenerations(catalog.getGenerations().stream()
                        .filter(generation -> generation.getId() != id)
                        .toList())
                .setDropped(plus(catalog.getDropped(), Catalogs.find(catalog, id)))
                .setBuilding(id.equals(catalog.getBuilding()) ? null : catalog.getBuilding())
                .setPrevious(id.equals(catalog.getPrevious()) ? null : catalog.getPrevious())
                .build();
    }

    private static List<Generation> plus(List<Generation> generations, Generation another) {
        return Stream.concat(generations.stream(), Stream.of(another)).toList();
    }

    private static int require(@Nullable Integer generation, String otherwise) {
        if (generation == null) {
            throw new Refusal(Refusal.Reason.CONFLICT, otherwise);
        }
        return generation;
    }

    @Override
    public void close() {
        loop.close();
    }
}
