package dev.freshet.connectors.sync;

import static org.awaitility.Awaitility.await;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.TestInstallation;
import dev.freshet.connectors.Webhook;
import dev.freshet.kafka.cluster.KafkaUnavailableException;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.PartState;
import dev.freshet.schemas.avro.Priority;
import dev.freshet.schemas.avro.ReadersSent;
import dev.freshet.schemas.avro.SourceAction;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Runs a source under the real sync runtime, with what it publishes kept in memory in place of Kafka. What is published
 * outlives {@link #stop}, so a test can restart the source.
 */
public final class SyncRig implements AutoCloseable {
    /** Where a commit dies: with nothing written, or with all of it written and the writer never told. */
    public enum Death {
        BEFORE_COMMIT,
        AFTER_COMMIT
    }

    private final Map<String, Publication> published = new ConcurrentHashMap<>();
    private final Map<String, LedgerEntry> ledger = new ConcurrentHashMap<>();
    private final Map<String, String> failures = new ConcurrentHashMap<>();
    private final Map<String, String> skipped = new ConcurrentHashMap<>();
    private final Map<String, Set<String>> groups = new ConcurrentHashMap<>();
    private final Map<String, PartState> parts = new ConcurrentHashMap<>();
    private final List<String> writes = new CopyOnWriteArrayList<>();
    private final AtomicReference<Death> death = new AtomicReference<>();
    private final TestInstallation installation = new TestInstallation();
    private final Semaphore slices = new Semaphore(0);
    private volatile String checkpoint;
    private volatile SourceStatus status;
    private volatile boolean room = true;
    private SourceRunner runner;

    /** Starts a source of a real type, from the settings that the configuration would give it. */
    public SyncRig start(Map<String, ?> settings, Path dataFolder, Extractor extractor) {
        Section section = Section.of(settings, Map.of());
        SourceDefinition definition = SourceDefinition.read("test", section, dataFolder, extractor);
        section.rejectUnknownKeys();
        return start(definition);
    }

    public SyncRig start(SourceDefinition definition) {
        stop();
        StatusReporter reporter =
                new StatusReporter(definition, Optional.ofNullable(status), reported -> status = reported);
        runner = new SourceRunner(
                definition, installation, Writer::new, new Pacer(() -> room || slices.tryAcquire()), reporter);
        return this;
    }

    public void stop() {
        if (runner != null) {
            runner.close();
            runner = null;
        }
    }

    /** Returns once the source has done all that it knows of, or is failing. */
    public SyncRig settle() {
        until(() -> runner.isQuiet()
                && Set.of(SourceState.CURRENT, SourceState.FAILING).contains(status.getState()));
        return this;
    }

    public SyncRig sync(boolean full) {
        runner.sync(full);
        return settle();
    }

    /** As a webhook does. It does not wait. */
    public void requestScan(boolean full) {
        runner.requestScan(full);
    }

    public void hint(String id) {
        runner.refetch(id);
    }

    /** Does what a webhook asks for. It does not wait. */
    public void deliver(Webhook.News news) {
        news.itemIds().forEach(this::hint);
        news.scan().map(SourceAction.FULL_SYNC::equals).ifPresent(full -> {
            if (news.parts().isEmpty()) {
                runner.sync(full);
            }
            news.parts().forEach(part -> runner.sync(part, full));
        });
    }

    /** Returns once the {@code readers} setting holds, which is when a process may become ready. */
    public SyncRig awaitReadiness() {
        until(runner::isSettingApplied);
        return this;
    }

    /** Whether some part has stored a place in an unfinished listing. */
    public boolean hasStoredCursor() {
        return parts.values().stream().anyMatch(part -> part.getCursor() != null);
    }

    /** As an admin does. It does not wait. */
    public void confirmDeletions() {
        runner.confirmDeletions();
    }

    public static void until(Callable<Boolean> condition) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(60))
                .until(condition);
    }

    /** The published documents' texts, by id. */
    public Map<String, String> texts() {
        return published.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().document().getText()));
    }

    public Publication get(String id) {
        return published.get(id);
    }

    /** The ids of the documents that a person may read, given the groups that the source has mirrored. */
    public Set<String> readableBy(String email) {
        Predicate<String> names = reader -> reader.equals(Readers.EVERYONE)
                || reader.equals(Readers.user(email))
                || reader.equals(Readers.domain(email.substring(email.indexOf('@') + 1)))
                || groups.getOrDefault(reader, Set.of()).contains(email);
        return published.entrySet().stream()
                .filter(entry -> entry.getValue().readers().toRecord().getConditions().stream()
                        .allMatch(condition -> condition.stream().anyMatch(names)))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** The listed causes, by id. */
    public Map<String, String> failures() {
        return Map.copyOf(failures);
    }

    /** The reasons for what was left out on purpose, by id. */
    public Map<String, String> skipped() {
        return Map.copyOf(skipped);
    }

    /** The id of every record that went to the documents topic, tombstones too, in order. */
    public List<String> writes() {
        return List.copyOf(writes);
    }

    public SourceStatus status() {
        return status;
    }

    public String checkpoint() {
        return checkpoint;
    }

    /** Without room, paced writes wait. */
    public void setRoom(boolean room) {
        this.room = room;
    }

    /** Lets some paced writes through while there is no room. */
    public void allowSlices(int count) {
        slices.release(count);
    }

    public void dieAtNextCommit(Death when) {
        death.set(when);
    }

    @Override
    public void close() {
        stop();
    }

    private final class Writer implements SourceWriter {
        @Override
        public Stored read() {
            return new Stored(Map.copyOf(ledger), checkpoint, Map.copyOf(groups), Map.copyOf(parts));
        }

        @Override
        public void commitParts(Map<String, Optional<PartState>> states, Map<String, LedgerEntry> entries) {
            ledger.putAll(entries);
            states.forEach((part, state) -> parts.compute(part, (id, old) -> state.orElse(null)));
        }

        @Override
        public void commitGroups(Map<String, Set<String>> changed) {
            changed.forEach(
                    (group, members) -> groups.compute(group, (key, old) -> members.isEmpty() ? null : members));
        }

        @Override
        public void commit(List<Change> changes, String position, Priority priority) {
            Death when = death.getAndSet(null);
            if (when != Death.BEFORE_COMMIT) {
                changes.forEach(this::apply);
                checkpoint = position == null ? checkpoint : position;
            }
            if (when != null) {
                throw new KafkaUnavailableException("The broker is gone", null);
            }
        }

        private void apply(Change change) {
            ledger.compute(change.id(), (id, old) -> change.entry());
            boolean onPurpose = change.entry() != null && change.entry().getTrouble() == ItemTrouble.SKIPPED;
            failures.compute(change.id(), (id, old) -> onPurpose ? null : change.failure());
            skipped.compute(change.id(), (id, old) -> onPurpose ? change.failure() : null);
            if (change.readers() != null) {
                writes.add(change.id());
                published.computeIfPresent(change.id(), (id, old) -> withReaders(old, change));
            }
            if (change.publication() != null || change.withdraw()) {
                writes.add(change.id());
                published.compute(change.id(), (id, old) -> change.publication());
            }
        }

        private Publication withReaders(Publication old, Change change) {
            Readers readers = change.entry().getReadersSent() == ReadersSent.AHEAD_OF_TEXT
                    ? old.readers().and(change.readers())
                    : change.readers();
            DocumentInfo info = Chunks.withReaders(old.document().getInfo(), readers.id());
            return new Publication(
                    Document.newBuilder(old.document()).setInfo(info).build(), readers);
        }

        @Override
        public void close() {}
    }
}
