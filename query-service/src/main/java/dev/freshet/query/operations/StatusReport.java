package dev.freshet.query.operations;

import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.kafka.access.AccessLists;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.kafka.table.Tables;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Generation;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out the {@link Status} afresh for each caller. Thread-safe. */
public record StatusReport(
        Tables tables,
        AccessLists accessLists,
        Progress progress,
        Readiness readiness,
        Sources sources,
        FailureList failures,
        QueryRuntime runtime) {
    private static final SearchIndex.Counts NOTHING = new SearchIndex.Counts(0, 0);

    /** Anyone but an admin gets counts of what they may read, and nothing of the rest. */
    public Status of(ReadScope scope, boolean admin) {
        Catalog catalog = tables.catalogs().current();
        Generation serving = Catalogs.find(catalog, catalog.getServing());
        boolean asksKafka = !runtime.isDiskFull();
        // First, so that the counts of an idle pipeline are final.
        boolean idle = asksKafka
                && catalog.getBuilding() == null
                && sources.areSettled()
                && progress.isDrained(serving)
                && tables.failures().catchUp()
                && accessLists.catchUp()
                && readiness.isReady();
        Optional<SearchIndex.Counts> known = admin
                ? countsOf(serving, scope)
                : Optional.of(readiness.read(open -> open.index().count(scope)));
        idle &= known.isPresent();
        SearchIndex.Counts counts = known.orElse(NOTHING);
        long pending = backlogOf(serving);
        if (!admin) {
            return new Status(
                    counts.documents(),
                    counts.passages(),
                    pending,
                    0,
                    serving.getId(),
                    idle,
                    List.of(),
                    null,
                    List.of());
        }
        Integer building = catalog.getBuilding();
        return new Status(
                counts.documents(),
                counts.passages(),
                pending,
                failures.in(scope).size(),
                serving.getId(),
                idle,
                asksKafka ? stagesOf(List.of(serving)) : List.of(),
                building == null || !asksKafka
                        ? null
                        : rebuildOf(Catalogs.find(catalog, building), catalog.getHold(), scope),
                runtime.notices());
    }

    /** Those of every generation that is kept up to date. */
    public List<Status.StageStatus> allStages() {
        return stagesOf(tables.catalogs().current().getGenerations());
    }

    private List<Status.StageStatus> stagesOf(List<Generation> generations) {
        return progress.stagesOf(generations).stream()
                .map(stage -> new Status.StageStatus(
                        stage.name(),
                        progress.lag(stage),
                        progress.backlog(stage),
                        progress.obstacle(stage).orElse(null)))
                .toList();
    }

    private Status.Rebuild rebuildOf(Generation building, @Nullable String hold, ReadScope scope) {
        SearchIndex.Counts counts = countsOf(building, scope).orElse(NOTHING);
        long lag = progress.stagesOf(building).stream().mapToLong(progress::lag).sum();
        return new Status.Rebuild(
                building.getId(), counts.documents(), counts.passages(), backlogOf(building), lag, hold);
    }

    /** Does not wait for readiness: progress matters most without it, and an admin may read everything. */
    private Optional<SearchIndex.Counts> countsOf(Generation generation, ReadScope scope) {
        return runtime.open(generation).map(open -> open.index().count(scope));
    }

    private long backlogOf(Generation generation) {
        return progress.backlog(progress.embedderOf(generation));
    }
}
