package dev.freshet.connectors.sync;

import dev.freshet.concurrent.Loop;
import dev.freshet.concurrent.Resources;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Installation;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Keeps one source in sync, on threads of its own, so that whatever it does holds up no other. */
final class SourceRunner implements AutoCloseable {
    private static final List<Lane> WORKERS = List.of(Lane.LIVE, Lane.LIVE, Lane.LIVE, Lane.BULK, Lane.SLOW, Lane.SLOW);

    private final SourceDefinition definition;
    private final Supplier<SourceWriter> writers;
    private final StatusReporter status;
    private final Source source;
    private final FetchQueue fetches = new FetchQueue();
    private final DeletionGuard deletions = new DeletionGuard(fetches);
    /** Scans have a budget apart, so that a backfill cannot spend what an edit needs. */
    private final LiveBudget hintBudget = new LiveBudget();

    private final ScanRun.Context scans;
    private final ScanSchedule schedule;
    private final Resources threads = new Resources();
    private final Loop scanning;
    private final Loop reviewing;
    private final GroupMirror groups;
    /** Hints that met an outage. */
    private final Set<String> parked = ConcurrentHashMap.newKeySet();

    private boolean readersChecked;
    private volatile boolean scanWrote;
    private volatile @Nullable Ledger ledger;

    SourceRunner(
            SourceDefinition definition,
            Installation installation,
            Supplier<SourceWriter> writers,
            Pacer pacer,
            StatusReporter status) {
        this.definition = definition;
        this.writers = writers;
        this.status = status;
        this.source = definition.source().opener().get();
        source.join(installation);
        this.schedule = new ScanSchedule(definition.pollInterval(), definition.listInterval());
        this.scans = new ScanRun.Context(
                definition.key(), source, schedule, fetches, deletions, new LiveBudget(), pacer, () -> {
                    scanWrote = true;
                    showWork();
                });
        status.starting();
        scanning = threads.add(new Loop("scan-" + definition.key(), this::scanIfDue));
        groups = threads.add(
                new GroupMirror(definition, source, () -> Optional.ofNullable(ledger), status, scanning::wake));
        reviewing = threads.add(new Loop("deletions-" + definition.key(), this::reviewDeletions).start());
        for (Lane lane : WORKERS) {
            Fetcher fetcher = new Fetcher(definition.key(), source, fetches, pacer, groups, deletions, lane);
            threads.add(new Loop("fetch-" + definition.key(), () -> fetchNext(fetcher)).start());
        }
        source.watch(new Watch());
        scanning.start();
    }

    void requestScan(boolean full) {
        schedule.request(full);
        groups.request();
        scanning.wake();
    }

    /** For a scan that a person asked for: the source shows as syncing before this returns. */
    void sync(boolean full) {
        schedule.demand(full);
        groups.request();
        showWork();
        scanning.wake();
    }

    /** For an item that a webhook or an admin has named. */
    void refetch(String id) {
        if (definition.source().webhook().isPresent()) {
            deletions.exempt(id);
        }
        hint(id);
    }

    void confirmDeletions() {
        deletions.confirm();
        reviewing.wake();
    }

    private Duration reviewDeletions() {
        Ledger current = ledger;
        if (current != null && status.held(deletions.review(current), current.documents())) {
            scanning.wake();
        }
        return deletions.isDecided() ? Duration.ofSeconds(1) : Duration.ofMillis(50);
    }

    private void hint(String id) {
        try {
            definition.key().document(id);
        } catch (InvalidInputException noSuchItem) {
            return;
        }
        deletions.hinted();
        boolean live = fetches.isWaiting(id, Lane.LIVE) || hintBudget.admits(1);
        fetches.add(id, live ? Lane.LIVE : Lane.BULK);
    }

    /** Whether all that it has heard of is in Kafka, or listed as failed. */
    boolean isQuiet() {
        return deletions.isDecided() && fetches.isEmpty() && !schedule.hasRequest() && groups.isCurrent();
    }

    private Duration scanIfDue() {
        Ledger current = ledger;
        if (current == null || current.isBroken()) {
            ledger = null;
            if (current != null) {
                current.close();
            }
            current = new Ledger(writers.get());
            ledger = current;
            schedule.request(true);
            groups.request();
        }
        Optional<ScanSchedule.Due> due = schedule.begin();
        if (due.isPresent()) {
            scan(current, due.get());
        }
        if (isQuiet()) {
            if (!readersChecked) {
                // A scan can succeed without reaching every part of its source.
                withdrawUnderOldReaders(current);
                readersChecked = true;
            }
            status.settled(current.documents());
            return schedule.untilNext();
        }
        return Duration.ofMillis(50);
    }

    private void scan(Ledger current, ScanSchedule.Due due) {
        List<String> troubled = current.ids(entry -> entry.getTrouble() == ItemTrouble.TRANSIENT);
        // A full scan may take hours to reach them.
        Set<String> retried = Set.copyOf(parked);
        retried.forEach(this::hint);
        try {
            scanWrote = false;
            new ScanRun(scans, current, due).run();
            if (due.full()) {
                parked.removeAll(retried);
            }
            if (scanWrote) {
                groups.request();
            }
            troubled.forEach(id -> fetches.add(id, Lane.BULK));
            status.scanned();
            schedule.succeeded(!current.ids(entry -> entry.getTrouble() == ItemTrouble.TRANSIENT)
                    .isEmpty());
        } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
            schedule.failed();
            if (e instanceof KafkaException trouble) {
                throw trouble;
            }
            withdrawUnderOldReaders(current);
            status.failed(ChangeDetector.describe(e));
        }
    }

    /** A narrowed {@code readers} setting holds even while the source is down. The documents return with the source. */
    private void withdrawUnderOldReaders(Ledger current) {
        List<Change> stale = new ArrayList<>();
        for (String id : current.ids(entry -> entry.getChecksum() != null)) {
            LedgerEntry entry = current.get(id);
            source.fixedReadersOf(id)
                    .or(definition::fixedReaders)
                    .filter(readers -> entry != null && !readers.id().equals(entry.getAccessList()))
                    .ifPresent(readers -> stale.add(Change.withdrawal(id, readers)));
        }
        for (List<Change> slice : Batches.of(stale, Pacer.SLICE_DOCUMENTS)) {
            current.commit(slice, null, Priority.LIVE);
        }
    }

    private Duration fetchNext(Fetcher fetcher) throws InterruptedException {
        List<String> ids = fetches.take(fetcher.lane(), fetcher.batchSize());
        try {
            Ledger current = ledger;
            if (current == null || current.isBroken()) {
                ids.forEach(id -> fetches.add(id, fetcher.lane()));
                return Duration.ofMillis(100);
            }
            fetcher.fetch(ids, current);
        } catch (SourceUnavailableException e) {
            parked.addAll(ids);
            schedule.retryFully();
            status.failed(ChangeDetector.describe(e));
        } catch (RuntimeException e) {
            ids.forEach(id -> fetches.add(id, fetcher.lane()));
            throw e;
        } finally {
            fetches.finish(ids);
            reviewing.wake();
            scanning.wake();
        }
        return Duration.ZERO;
    }

    private void showWork() {
        Ledger current = ledger;
        status.syncing(current == null ? null : current.documents());
    }

    @Override
    public void close() {
        status.mute();
        threads.close();
        source.close();
        Ledger last = ledger;
        if (last != null) {
            last.close();
        }
    }

    private final class Watch implements Hints {
        @Override
        public void changed(String id) {
            hint(id);
        }

        @Override
        public void changedUnder(String prefix) {
            Ledger current = ledger;
            if (current != null) {
                current.ids(entry -> true).stream()
                        .filter(id -> id.startsWith(prefix))
                        .forEach(this::changed);
            }
        }

        @Override
        public void poll() {
            schedule.request(false);
            scanning.wake();
        }

        @Override
        public void rescan() {
            requestScan(true);
        }
    }
}
