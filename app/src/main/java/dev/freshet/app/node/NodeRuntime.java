package dev.freshet.app.node;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.app.data.DiskSpace;
import dev.freshet.app.maintenance.Rebuilds;
import dev.freshet.app.maintenance.VectorSizes;
import dev.freshet.app.settings.GenerationSettings;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.connectors.sync.SourceSupervisor;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.query.runtime.QueryRuntime.Searchable;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Generation;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the query service what this process knows. */
record NodeRuntime(
        KafkaConnection connection,
        GenerationSettings generationSettings,
        List<SourceDefinition> sources,
        Optional<SourceSupervisor> supervisor,
        Stages stages,
        Indexes indexes,
        Models models,
        List<String> modelNotices,
        DiskSpace disk)
        implements QueryRuntime {

    @Override
    public Optional<Searchable> open(Generation generation) {
        return stages.isFed(generation)
                ? Optional.of(new Searchable(generation, indexes.of(generation), models.of(generation)))
                : Optional.empty();
    }

    @Override
    public Set<SourceKey> configuredSources() {
        return sources.stream().map(SourceDefinition::key).collect(Collectors.toSet());
    }

    @Override
    public boolean areSourcesQuiet() {
        return supervisor.map(SourceSupervisor::isQuiet).orElse(true);
    }

    @Override
    public boolean isDiskFull() {
        return disk.isFull();
    }

    @Override
    public boolean areReadersSettingsApplied() {
        return supervisor.map(SourceSupervisor::areReadersSettingsApplied).orElse(true);
    }

    @Override
    public List<String> notices() {
        return Stream.of(disk.notice().stream(), noticesOfGenerations().stream(), modelNotices.stream())
                .flatMap(notices -> notices)
                .toList();
    }

    private List<String> noticesOfGenerations() {
        Catalog catalog = connection.tables().catalogs().current();
        Generation serving = Catalogs.find(catalog, catalog.getServing());
        List<String> differences = generationSettings.differencesFrom(serving);
        Integer building = catalog.getBuilding();
        String hold = catalog.getHold();
        if (building != null && hold != null) {
            return List.of(Rebuilds.describeHold(building, hold));
        }
        if (building != null) {
            return Rebuilds.objectionTo(Catalogs.find(catalog, building), connection).stream()
                    .toList();
        }
        if (differences.isEmpty() && VectorSizes.haveChanged(serving)) {
            return List.of(VectorSizes.describeChange(serving));
        }
        return differences.isEmpty()
                ? List.of()
                : List.of(
                        "The settings name another %s than generation %d was built with. It goes on serving with its own. To switch, run: freshet rebuild"
                                .formatted(String.join(" and ", differences), serving.getId()));
    }
}
