package dev.freshet.connectors.sync;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.schemas.Failures;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells every process how a source is doing. A failing source is on the failure list too. Thread-safe. */
final class StatusReporter {
    private static final long COUNT_INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

    private final Consumer<SourceStatus> publisher;
    private SourceStatus published;
    private long publishedAt = System.nanoTime();
    private @Nullable Instant lastSyncAt;
    private @Nullable String lastError;
    private @Nullable String groupsError;
    private long held;
    private boolean muted;

    StatusReporter(SourceDefinition source, Optional<SourceStatus> earlier, Consumer<SourceStatus> publisher) {
        this.publisher = publisher;
        this.lastSyncAt = earlier.map(SourceStatus::getLastSyncAt).orElse(null);
        this.published = SourceStatus.newBuilder()
                .setWorkspace(source.key().workspace())
                .setName(source.key().name())
                .setType(source.type())
                .setLocation(source.source().location())
                .setState(SourceState.STARTING)
                .setDocuments(earlier.map(SourceStatus::getDocuments).orElse(0L))
                .setLastSyncAt(lastSyncAt)
                .build();
    }

    /** Writes the status, and lists or unlists the source as a failure to match. */
    static Consumer<SourceStatus> publishingTo(Tables tables) {
        return status -> {
            String key = new SourceKey(status.getWorkspace(), status.getName()).toString();
            String failureKey = Stage.CONNECTORS + "/" + key;
            String error = status.getLastError();
            if (error != null) {
                tables.failures()
                        .send(
                                failureKey,
                                Failures.about(Stage.CONNECTORS, null, error)
                                        .setWorkspace(status.getWorkspace())
                                        .setSource(status.getName())
                                        .build());
            } else if (tables.sources().get(key).map(SourceStatus::getLastError).isPresent()) {
                tables.failures().send(failureKey, null);
            }
            tables.sources().put(key, status);
        };
    }

    synchronized void starting() {
        publisher.accept(published);
    }

    synchronized void syncing(@Nullable Long documents) {
        if (published.getState() != SourceState.SYNCING || System.nanoTime() - publishedAt > COUNT_INTERVAL_NANOS) {
            publish(SourceState.SYNCING, requireNonNullElse(documents, published.getDocuments()));
        }
    }

    synchronized void scanned() {
        lastSyncAt = Instant.now();
        lastError = null;
    }

    synchronized void failed(String cause) {
        lastError = cause;
        publish(SourceState.FAILING, published.getDocuments());
    }

    /** Null once groups can be read again. It shows when the source next settles. */
    synchronized void groupsFailed(@Nullable String cause) {
        groupsError = cause;
    }

    /** Gives true if it is news. */
    synchronized boolean held(long deletions, long documents) {
        boolean news = deletions != held;
        held = deletions;
        if (news) {
            publish(SourceState.SYNCING, documents);
        }
        return news;
    }

    private @Nullable String error(long documents) {
        if (held > 0) {
            return "%d of its %d documents seem to be gone, and are kept in case that is a fault. If they really are, run: freshet sources confirm-deletions %s"
                    .formatted(held, documents, published.getName());
        }
        return lastError == null ? groupsError : lastError;
    }

    /** Nothing is left to do until the next scan or hint. */
    synchronized void settled(long documents) {
        publish(error(documents) == null ? SourceState.CURRENT : SourceState.FAILING, documents);
    }

    /** Work that is cut short by stopping is no news, and must not overwrite what the next owner says. */
    synchronized void mute() {
        muted = true;
    }

    private void publish(SourceState state, long documents) {
        SourceStatus status = SourceStatus.newBuilder(published)
                .setState(state)
                .setDocuments(documents)
                .setLastSyncAt(lastSyncAt)
                .setLastError(error(documents))
                .setHeldDeletions(held)
                .build();
        if (!muted && !status.equals(published)) {
            publisher.accept(status);
            published = status;
            publishedAt = System.nanoTime();
        }
    }
}
