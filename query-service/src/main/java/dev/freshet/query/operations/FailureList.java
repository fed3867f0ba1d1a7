package dev.freshet.query.operations;

import dev.freshet.index.ReadScope;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.SourceRequests;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Redo;
import dev.freshet.schemas.avro.SourceAction;
import dev.freshet.schemas.avro.SourceRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** What could not be indexed, in the sources and in the serving generation. Thread-safe. */
public final class FailureList {
    private final Cluster cluster;
    private final Tables tables;
    private final Progress progress;

    /** @param key names it in a retry */
    public record Listed(String key, Failure failure) {}

    public FailureList(Cluster cluster, Tables tables, Progress progress) {
        this.cluster = cluster;
        this.tables = tables;
        this.progress = progress;
    }

    /** Newest first. A failure that names no workspace is shown in all. */
    public List<Listed> in(ReadScope scope) {
        Set<String> stages = new HashSet<>(Set.of(Stage.CONNECTORS));
        progress.stagesOf(tables.catalogs().serving()).forEach(stage -> stages.add(stage.name()));
        return of(stages, scope);
    }

    /** What sources left out on purpose, with the reason. */
    public List<Listed> skippedIn(ReadScope scope) {
        return of(Set.of(Stage.SKIPPED), scope);
    }

    /** Asks each one's own stage to take it up again, and gives their number. What fails again stays listed. */
    public int retry(ReadScope scope, Optional<String> key) {
        List<Listed> chosen = in(scope).stream()
                .filter(listed -> key.map(listed.key()::equals).orElse(true))
                .toList();
        if (key.isPresent() && chosen.isEmpty()) {
            throw new Refusal(Refusal.Reason.NOT_FOUND, "There is no such failure");
        }
        Map<SourceKey, List<SourceRequest>> requests = new HashMap<>();
        Map<Map.Entry<String, Integer>, List<String>> redos = new HashMap<>();
        for (Listed listed : chosen) {
            Failure failure = listed.failure();
            String subject = listed.key().substring(failure.getStage().length() + 1);
            Integer partition = failure.getPartition();
            if (failure.getStage().equals(Stage.CONNECTORS)) {
                String id = failure.getDocumentId();
                requests.computeIfAbsent(
                                id == null
                                        ? SourceKey.parse(subject)
                                        : DocumentKey.parse(subject).source(),
                                source -> new ArrayList<>())
                        .add(new SourceRequest(id == null ? SourceAction.SYNC : SourceAction.REFETCH, id));
            } else if (partition != null) {
                redos.computeIfAbsent(Map.entry(failure.getStage(), partition), place -> new ArrayList<>())
                        .add(subject);
            }
        }
        requests.forEach((source, list) -> SourceRequests.send(cluster, source, list));
        redos.forEach((place, keys) -> Batches.of(keys, 1000)
                .forEach(batch -> tables.redos()
                        .put(
                                place.getKey() + "/" + UUID.randomUUID(),
                                new Redo(place.getKey(), place.getValue(), batch, List.of()))));
        return chosen.size();
    }

    private List<Listed> of(Set<String> stages, ReadScope scope) {
        return tables.failures().rows().entrySet().stream()
                .filter(row -> stages.contains(row.getValue().getStage()))
                .filter(row -> Optional.ofNullable(row.getValue().getWorkspace())
                        .map(scope::covers)
                        .orElse(true))
                .map(row -> new Listed(row.getKey(), row.getValue()))
                .sorted(Comparator.comparing((Listed listed) -> listed.failure().getAt())
                        .reversed())
                .toList();
    }
}
