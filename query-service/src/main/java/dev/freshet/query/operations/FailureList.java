package dev.freshet.query.operations;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.backbone.progress.Progress;
import dev.freshet.backbone.progress.Stage;
import dev.freshet.backbone.table.Tables;
import dev.freshet.schemas.avro.Failure;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What could not be indexed, in the sources and in the serving generation. Thread-safe. */
public final class FailureList {
    private final Tables tables;
    private final Progress progress;

    public FailureList(Tables tables, Progress progress) {
        this.tables = tables;
        this.progress = progress;
    }

    /** Newest first. A failure that names no workspace is shown in all. */
    public List<Failure> in(String workspace) {
        Set<String> stages = new HashSet<>(Set.of(Stage.CONNECTORS));
        progress.stagesOf(tables.catalogs().serving()).forEach(stage -> stages.add(stage.name()));
        return of(stages, workspace);
    }

    /** What sources left out on purpose, with the reason. */
    public List<Failure> skippedIn(String workspace) {
        return of(Set.of(Stage.SKIPPED), workspace);
    }

    private List<Failure> of(Set<String> stages, String workspace) {
        return tables.failures().rows().values().stream()
                .filter(failure -> stages.contains(failure.getStage()))
                .filter(failure ->
                        requireNonNullElse(failure.getWorkspace(), workspace).equals(workspace))
                .sorted(Comparator.comparing(Failure::getAt).reversed())
                .toList();
    }
}
