package dev.freshet.query.operations;

import dev.freshet.backbone.config.Spelling;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.SourceRequests;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.SourceAction;
import dev.freshet.schemas.avro.SourceRequest;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** The sources, as their owners report them, and the requests that can be made of them. Thread-safe. */
public final class Sources {
    private static final Set<SourceState> BUSY =
            Set.of(SourceState.STARTING, SourceState.SYNCING, SourceState.REMOVING);

    private final Cluster cluster;
    private final TopicTable<SourceStatus> table;
    private final Progress progress;
    private final QueryRuntime runtime;

    public Sources(Cluster cluster, TopicTable<SourceStatus> table, Progress progress, QueryRuntime runtime) {
        this.cluster = cluster;
        this.table = table;
        this.progress = progress;
        this.runtime = runtime;
    }

    public List<SourceStatus> in(String workspace) {
        return table.rows().values().stream()
                .filter(source -> source.getWorkspace().equals(workspace))
                .map(Sources::asOfNow)
                .sorted(Comparator.comparing(SourceStatus::getName))
                .toList();
    }

    /** A source whose process has died or hangs cannot say itself that it is behind. */
    public static SourceStatus asOfNow(SourceStatus source) {
        Instant overdue = source.getOverdueAt();
        return source.getState() == SourceState.CURRENT && overdue != null && overdue.isBefore(Instant.now())
                ? SourceStatus.newBuilder(source)
                        .setState(SourceState.WAITING)
                        .setWaitingFor("A poll is overdue. Is a process with the connectors role running?")
                        .build()
                : source;
    }

    /** Whether every source has been through a scan and has nothing under way. One that fails is listed, not awaited. */
    boolean areSettled() {
        return runtime.areSourcesQuiet()
                && progress.lag(Stage.connectors(cluster.topics())) == 0
                && table.catchUp()
                && runtime.configuredSources().stream()
                        .allMatch(source -> table.get(source.toString()).isPresent())
                && table.rows().values().stream().noneMatch(source -> BUSY.contains(source.getState()));
    }

    public void sync(SourceKey source, boolean full) {
        if (statusOf(source).getState() == SourceState.PAUSED) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    "'" + source.name() + "' is paused, because it is not in the configuration");
        }
        request(source, new SourceRequest(full ? SourceAction.FULL_SYNC : SourceAction.SYNC, null));
    }

    /** Lets through the deletions that the source holds back, and gives their number. */
    public long confirmDeletions(SourceKey source) {
        table.catchUp();
        SourceStatus status = statusOf(source);
        if (status.getHeldDeletions() == 0) {
            throw new Refusal(Refusal.Reason.CONFLICT, "'" + source.name() + "' is holding back no deletions");
        }
        request(source, new SourceRequest(SourceAction.CONFIRM_DELETIONS, null));
        return status.getHeldDeletions();
    }

    public void remove(SourceKey source) {
        if (!source.name().equals(SourceKey.PUSH)) {
            statusOf(source);
        }
        request(source, new SourceRequest(SourceAction.REMOVE, null));
    }

    private SourceStatus statusOf(SourceKey source) {
        List<String> names =
                in(source.workspace()).stream().map(SourceStatus::getName).toList();
        return table.get(source.toString())
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.NOT_FOUND,
                        "There is no source '" + source.name() + "'" + Spelling.suggestion(source.name(), names)));
    }

    private void request(SourceKey source, SourceRequest request) {
        SourceRequests.send(cluster, source, List.of(request));
    }
}
