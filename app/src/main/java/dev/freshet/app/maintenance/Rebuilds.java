package dev.freshet.app.maintenance;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.app.settings.GenerationSettings;
import dev.freshet.concurrent.Loop;
import dev.freshet.index.IndexUnavailableException;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.query.alerts.Alerts;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.eval.QualityWatch;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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

    private final KafkaConnection connection;
    private final Catalogs catalogs;
    private final GenerationSettings generationSettings;
    private final QueryRuntime runtime;
    private final QualityWatch quality;
    private final Alerts alerts;
    private final Loop loop;

    public Rebuilds(
            KafkaConnection connection,
            GenerationSettings generationSettings,
            QueryRuntime runtime,
            QualityWatch quality,
            Alerts alerts) {
        this.quality = quality;
        this.alerts = alerts;
        this.connection = connection;
        this.catalogs = connection.tables().catalogs();
        this.generationSettings = generationSettings;
        this.runtime = runtime;
        this.loop = new Loop("rebuilds", this::switchIfCaughtUp).start();
        catalogs.onChange(loop::wake);
    }

    /** Begins a generation with today's settings, unless one with those is already being filled. */
    Catalog start() {
        recordVectorSizes();
        return catalogs.update(catalog -> {
            Integer building = catalog.getBuilding();
            boolean same = building != null
                    && !catalog.getTrial()
                    && !VectorSizes.haveChanged(Catalogs.find(catalog, building))
                    && generationSettings
                            .differencesFrom(Catalogs.find(catalog, building))
                            .isEmpty();
            // One that was held is measured again.
            return same ? Catalog.newBuilder(catalog).setHold(null).build() : begin(catalog, generationSettings, false);
        });
    }

    /** Begins a generation with other chunks, which is only to be measured. */
    Catalog startTrial(String strategy, int maxTokens) {
        GenerationSettings other = generationSettings.withChunks(strategy, maxTokens);
        return catalogs.update(catalog -> {
            if (catalog.getBuilding() != null && !catalog.getTrial()) {
                throw new Refusal(
                        Refusal.Reason.CONFLICT, "A rebuild is running, and only one generation is filled at a time");
            }
            return begin(catalog, other, true);
        });
    }

    /** Overrules the golden questions. */
    Catalog switchAnyway() {
        return catalogs.update(catalog -> {
            int building = require(
                    catalog.getHold() == null ? null : catalog.getBuilding(), "No generation is being held back");
            requireCaughtUp(catalog, building);
            return serving(catalog, building);
        });
    }

    private Catalog begin(Catalog catalog, GenerationSettings wanted, boolean trial) {
        Catalog rest = without(catalog, catalog.getBuilding());
        int id = rest.getLastId() + 1;
        Generation fresh = wanted.toGeneration(id, id);
        Generation next = rest.getGenerations().stream()
                .filter(wanted::hasSameChunksAs)
                .max(Comparator.comparingInt(Generation::getLineage))
                .filter(earlier -> !VectorSizes.haveChanged(earlier))
                .map(earlier -> Generation.newBuilder(fresh)
                        .setLineage(earlier.getLineage())
                        .setVectorSize(earlier.getVectorSize())
                        .setVectorsUnconfirmed(VectorSizes.canChange(earlier.getEmbedding()))
                        .build())
                .orElse(fresh);
        connection.cluster().layout().ensureLineage(next.getLineage());
        return Catalog.newBuilder(rest)
                .setGenerations(plus(rest.getGenerations(), next))
                .setBuilding(id)
                .setTrial(trial)
                .setLastId(id)
                .build();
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
            requireCaughtUp(catalog, previous);
            return Catalog.newBuilder(catalog)
                    .setServing(previous)
                    .setPrevious(catalog.getServing())
                    .build();
        });
    }

    private void requireCaughtUp(Catalog catalog, int id) {
        if (!catchesUp(Catalogs.find(catalog, id), ROLLBACK_PATIENCE)) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    "Generation " + id + " is behind, and cannot serve until it has caught up");
        }
    }

    Catalog current() {
        return catalogs.current();
    }

    private Duration switchIfCaughtUp() {
        Catalog catalog = catalogs.current();
        Integer id = catalog.getBuilding();
        boolean sizesKnown = recordVectorSizes();
        Generation newest = Catalogs.find(catalog, requireNonNullElse(id, catalog.getServing()));
        if (newest.getVectorsUnconfirmed() && VectorSizes.haveChanged(newest) && !catalog.getTrial()) {
            log.info("The rebuild reused vectors of a size that the provider no longer gives, and starts again");
            start();
            return Duration.ZERO;
        }
        if (id == null || catalog.getHold() != null) {
            return sizesKnown ? Duration.ofHours(1) : Duration.ofSeconds(1);
        }
        Generation building = Catalogs.find(catalog, id);
        Duration look = Duration.ofSeconds(5);
        // The first barrier brings every chunk to the embedder. The second brings their vectors to the index.
        if (!catchesUp(building, look) || !hasItsVectors(building) || !catchesUp(building, look)) {
            return Duration.ofMillis(200);
        }
        Optional<String> hold = catalog.getTrial() ? Optional.of("it is a trial") : quality.objectionTo(id);
        Catalog after = catalogs.update(current -> id.equals(current.getBuilding())
                ? hold.map(why -> Catalog.newBuilder(current).setHold(why).build())
                        .orElseGet(() -> serving(current, id))
                : current);
        if (hold.isEmpty()) {
            log.info("Generation {} is serving", after.getServing());
        } else if (!catalog.getTrial()) {
            alerts.raise("rebuild-held", describeHold(id, hold.get()), Map.of("generation", id));
        }
        return Duration.ZERO;
    }

    /** Tells whether all are known now. */
    private boolean recordVectorSizes() {
        List<Generation> unknown = catalogs.current().getGenerations().stream()
                .filter(generation ->
                        generation.getVectorSize() == null && VectorSizes.canChange(generation.getEmbedding()))
                .toList();
        for (Generation generation : unknown) {
            try {
                runtime.open(generation)
                        .flatMap(open -> open.index().vectorSize())
                        .ifPresent(size -> new VectorSizes(catalogs).recordStored(generation.getLineage(), size));
            } catch (IndexUnavailableException e) {
                log.debug("The size of generation {}'s vectors is not known yet", generation.getId(), e);
            }
        }
        return unknown.isEmpty();
    }

    public static String describeHold(int generation, String why) {
        return "Generation %d is filled but does not serve: %s. Decide with: freshet rebuild --switch, or --cancel"
                .formatted(generation, why);
    }

    private static Catalog serving(Catalog catalog, int id) {
        return Catalog.newBuilder(without(catalog, catalog.getPrevious()))
                .setServing(id)
                .setPrevious(catalog.getServing())
                .setBuilding(null)
                .setTrial(false)
                .setHold(null)
                .build();
    }

    private boolean hasItsVectors(Generation building) {
        Progress progress = connection.progress();
        return building.getLineage() == catalogs.serving().getLineage()
                || (progress.backlog(progress.embedderOf(building)) == 0
                        && connection.tables().failures().catchUp()
                        && objectionTo(building, connection).isEmpty());
    }

    /** Why a generation is not fit to serve, if its model is failing or has refused much that the serving one took. */
    public static Optional<String> objectionTo(Generation building, KafkaConnection connection) {
        Stage embedder = connection.progress().embedderOf(building);
        List<Failure> refused = failuresOf(embedder, connection);
        long before = failuresOf(
                        connection
                                .progress()
                                .embedderOf(connection.tables().catalogs().serving()),
                        connection)
                .size();
        Cluster cluster = connection.cluster();
        long records = cluster.endOffsets(cluster.partitionsOf(embedder.input())).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        Optional<String> cause = refused.size() - before > Math.max(1, records / 10)
                ? Optional.of("its model has refused " + refused.size() + " chunks: "
                        + refused.get(0).getCause())
                : connection.progress().obstacle(embedder);
        return cause.map(text -> "Generation " + building.getId() + " cannot serve yet: " + text);
    }

    private static List<Failure> failuresOf(Stage stage, KafkaConnection connection) {
        return connection.tables().failures().rows().values().stream()
                .filter(failure -> failure.getStage().equals(stage.name()))
                .toList();
    }

    private boolean catchesUp(Generation generation, Duration patience) {
        Optional<QueryRuntime.Searchable> open = runtime.open(generation);
        if (open.isEmpty() || !connection.progress().barrier(generation).await(patience)) {
            return false;
        }
        open.get().index().ping();
        return true;
    }

    private static Catalog without(Catalog catalog, @Nullable Integer id) {
        if (id == null) {
            return catalog;
        }
        boolean building = id.equals(catalog.getBuilding());
        return Catalog.newBuilder(catalog)
                .setGenerations(catalog.getGenerations().stream()
                        .filter(generation -> generation.getId() != id)
                        .toList())
                .setDropped(plus(catalog.getDropped(), Catalogs.find(catalog, id)))
                .setBuilding(building ? null : catalog.getBuilding())
                .setTrial(!building && catalog.getTrial())
                .setHold(building ? null : catalog.getHold())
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
