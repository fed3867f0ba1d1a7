package dev.freshet.connectors.sync;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.http.Traffic;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.schemas.Failures;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells every process how a source is doing. A failing source is on the failure list too. Thread-safe. */
final class StatusReporter {
    private static final long COUNT_INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

    private static final long REVIEW_INTERVAL_NANOS = Duration.ofSeconds(3).toNanos();
    private static final int OVERDUE_POLLS = 3;
    private static final Duration OVERDUE_GRACE = Duration.ofMinutes(1);
    private static final int ACCOUNTS_NAMED = 50;

    private final Consumer<SourceStatus> publisher;
    private final Duration pollInterval;
    private SourceState activity = SourceState.STARTING;
    private Optional<Traffic.Wait> wait = Optional.empty();
    private Supplier<List<String>> withoutAddress = List::of;
    private Map<String, String> failingParts = Map.of();
    private Map<String, String> unsurveyed = Map.of();
    private @Nullable Instant changesSeenAt;
    private @Nullable Instant readersConfirmedAt;
    private @Nullable Instant groupsReadAt;
    private @Nullable Instant overdueAt;
    private SourceStatus published;
    private long publishedAt = System.nanoTime();
    private @Nullable Instant lastSyncAt;
    private @Nullable String lastError;
    private @Nullable String groupsError;
    private long held;
    private boolean muted;

    StatusReporter(SourceDefinition source, Optional<SourceStatus> earlier, Consumer<SourceStatus> publisher) {
        this.publisher = publisher;
        this.pollInterval = source.pollInterval();
        this.changesSeenAt = earlier.map(SourceStatus::getChangesSeenAt).orElse(null);
        this.readersConfirmedAt =
                earlier.map(SourceStatus::getPermissionsConfirmedAt).orElse(null);
        this.groupsReadAt = readersConfirmedAt;
        this.lastSyncAt = earlier.map(SourceStatus::getLastSyncAt).orElse(null);
        this.published = SourceStatus.newBuilder()
                .setWorkspace(source.key().workspace())
                .setName(source.key().name())
                .setType(source.type())
                .setLocation(source.source().location())
                .setState(SourceState.STARTING)
                .setDocuments(earlier.map(SourceStatus::getDocuments).orElse(0L))
                .setLastSyncAt(lastSyncAt)
                .setChangesSeenAt(changesSeenAt)
                .setPermissionsConfirmedAt(readersConfirmedAt)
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
        if (activity != SourceState.SYNCING || System.nanoTime() - publishedAt > COUNT_INTERVAL_NANOS) {
            publish(SourceState.SYNCING, requireNonNullElse(documents, published.getDocuments()));
        }
    }

    /** The source as a whole has answered. */
    synchronized void scanned(Duration took) {
        lastSyncAt = Instant.now();
        overdueAt = lastSyncAt
                .plus(pollInterval.plus(took).multipliedBy(OVERDUE_POLLS))
                .plus(OVERDUE_GRACE);
        lastError = null;
    }

    /** A time that is null stays as it was. */
    synchronized void progressed(@Nullable Instant changesSeen, @Nullable Instant readersConfirmed) {
        changesSeenAt = changesSeen == null ? changesSeenAt : changesSeen;
        readersConfirmedAt = readersConfirmed == null ? readersConfirmedAt : readersConfirmed;
    }

    synchronized void failed(String cause) {
        lastError = cause;
        publish(SourceState.FAILING, published.getDocuments());
    }

    /** The causes, by the parts' names. */
    synchronized void partsFailed(Map<String, String> causes) {
        failingParts = causes;
    }

    /** The causes for which some parts may not have been found, if there are any. */
    synchronized void surveyIncomplete(Map<String, String> causes) {
        unsurveyed = causes;
    }

    /** Null once groups can be read again. */
    synchronized void groupsFailed(@Nullable String cause) {
        groupsError = cause;
    }

    synchronized void groupsRead(Instant asOf) {
        groupsError = null;
        groupsReadAt = asOf;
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

    /** Says what has changed while the source is busy. A wait is said at once. */
    synchronized void review(Optional<Traffic.Wait> now, Supplier<List<String>> accounts) {
        boolean news = !now.map(Traffic.Wait::holdsChanges).equals(wait.map(Traffic.Wait::holdsChanges));
        wait = now;
        withoutAddress = accounts;
        if (news || System.nanoTime() - publishedAt > REVIEW_INTERVAL_NANOS) {
            publish(activity, published.getDocuments());
        }
    }

    /** Nothing is left to do until the next scan or hint. */
    synchronized void settled(long documents) {
        publish(SourceState.CURRENT, documents);
    }

    /** Work that is cut short by stopping is no news, and must not overwrite what the next owner says. */
    synchronized void mute() {
        muted = true;
    }

    private @Nullable String error(long documents) {
        if (held > 0) {
            return "%d of its %d documents seem to be gone, and are kept in case that is a fault. If they really are, run: freshet sources confirm-deletions %s"
                    .formatted(held, documents, published.getName());
        }
        Map<String, String> parts = new TreeMap<>(unsurveyed);
        parts.putAll(failingParts);
        if (lastError != null || parts.isEmpty()) {
            return lastError == null ? groupsError : lastError;
        }
        Map.Entry<String, String> first = parts.entrySet().iterator().next();
        return "%d of its parts cannot be read, and the rest go on. %s: %s"
                .formatted(parts.size(), first.getKey(), first.getValue());
    }

    private SourceState stateOf(@Nullable String error) {
        if (wait.filter(Traffic.Wait::holdsChanges).isPresent()) {
            return SourceState.WAITING;
        }
        if (activity == SourceState.CURRENT || activity == SourceState.FAILING) {
            return error == null ? SourceState.CURRENT : SourceState.FAILING;
        }
        return activity;
    }

    private void publish(SourceState doing, long documents) {
        activity = doing;
        String error = error(documents);
        List<String> accounts = withoutAddress.get();
        SourceStatus status = SourceStatus.newBuilder(published)
                .setState(stateOf(error))
                .setDocuments(documents)
                .setLastSyncAt(lastSyncAt)
                .setLastError(error)
                .setHeldDeletions(held)
                .setChangesSeenAt(changesSeenAt)
                .setPermissionsConfirmedAt(
                        readersConfirmedAt == null || groupsReadAt == null
                                ? null
                                : Collections.min(List.of(readersConfirmedAt, groupsReadAt)))
                .setWaitingFor(wait.map(Traffic.Wait::reason).orElse(null))
                .setOverdueAt(overdueAt)
                .setFailingParts(failingParts.size() + unsurveyed.size())
                .setAccountsWithoutAddress(accounts.size())
                .setSomeAccountsWithoutAddress(accounts.stream()
                        .limit(ACCOUNTS_NAMED)
                        .map(account -> Limits.cut(account, Limits.LABEL_BYTES))
                        .toList())
                .build();
        if (!muted && !status.equals(published)) {
            publisher.accept(status);
            published = status;
            publishedAt = System.nanoTime();
        }
    }
}
