package dev.freshet.connectors.sync;

import static java.util.Objects.requireNonNull;

import dev.freshet.concurrent.Loop;
import dev.freshet.concurrent.Resources;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Installation;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Traffic;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.remote.Parallel;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps one source in sync, on threads of its own, so that whatever it does holds up no other. */
final class SourceRunner implements AutoCloseable {
    private static final int READERS_IN_A_TRANSACTION = 2000;

    private final SourceDefinition definition;
    private final Supplier<SourceWriter> writers;
    private final StatusReporter status;
    private final Source source;
    private final FetchQueue fetches = new FetchQueue();
    private final DeletionGuard deletions = new DeletionGuard(fetches);
    private final Traffic traffic;
    private final Loader loader;
    private final GroupSync groups;
    private final Scanner scanner;
    private final Resources threads = new Resources();
    private final Loop scanning;
    private final Loop reviewing;
    private volatile boolean settingApplied;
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
        status.starting();
        CompositeSource composite = source instanceof CompositeSource parts ? parts : null;
        Outages outages = new Outages(source);
        traffic = new Traffic(composite != null);
        loader = new Loader(definition.key(), fetches, pacer, outages);
        scanning = new Loop("scan-" + definition.key(), this::scanIfDue);
        reviewing = new Loop("review-" + definition.key(), this::review);
        Supplier<Optional<Ledger>> current = () -> Optional.ofNullable(ledger);
        groups = threads.add(
                composite == null
                        ? new GroupMirror(definition, source, current, status, traffic, scanning::wake)
                        : new GroupRounds(definition, composite, current, status, traffic, scanning::wake));
        SyncContext context = new SyncContext(
                definition,
                source,
                fetches,
                loader,
                deletions,
                groups,
                outages,
                new LiveBudget(),
                pacer,
                traffic,
                status,
                this::showWork);
        scanner = threads.add(
                composite == null ? new WholeScanner(context) : new PartScanner(context, composite, scanning::wake));
        startWorkers(context, composite == null ? 1 : Parallel.CALLS);
        source.watch(new Watch());
        threads.add(reviewing.start());
        threads.add(scanning.start());
    }

    private void startWorkers(SyncContext context, int atOnce) {
        Map.of(Lane.LIVE, Math.max(3, atOnce), Lane.BULK, atOnce, Lane.AGAIN, 1, Lane.SLOW, 2)
                .forEach((lane, workers) -> start("fetch-", workers, () -> fetchNext(new Fetcher(context, lane))));
        start("load-", Math.max(3, atOnce), () -> load(loader.take(true), Lane.LIVE));
        start("load-", Math.max(1, atOnce / 2), () -> load(loader.take(false), Lane.BULK));
    }

    private void start(String name, int workers, Loop.Step step) {
        for (int worker = 0; worker < workers; worker++) {
            threads.add(new Loop(name + definition.key(), step).start());
        }
    }

    void requestScan(boolean full) {
        scanner.request(full, false);
        groups.request(false);
        scanning.wake();
    }

    /** For a scan that a person asked for: the source shows as syncing before this returns. */
    void sync(boolean full) {
        scanner.request(full, true);
        groups.request(true);
        showWork();
        scanning.wake();
    }

    /** For a part that a webhook has named. */
    void sync(String part, boolean full) {
        scanner.request(part, full, true);
        scanning.wake();
    }

    /** For an item that a webhook or an admin has named. */
    void refetch(String id) {
        Ledger current = ledger;
        if (current != null && current.partOf(id).equals(PartIndex.PROBLEMS)) {
            sync(false);
            return;
        }
        if (definition.source().webhook().isPresent()) {
            deletions.exempt(id);
        }
        hint(id);
    }

    void confirmDeletions() {
        deletions.confirm();
        reviewing.wake();
    }

    private void hint(String id) {
        try {
            definition.key().document(id);
        } catch (InvalidInputException noSuchItem) {
            return;
        }
        deletions.hinted();
        fetches.hint(id);
    }

    /** Whether all that it has heard of is in Kafka, or listed as failed. */
    boolean isQuiet() {
        // Work passes from each of these to the others, so one look could miss it on its way.
        boolean atFirst = isEachQuiet();
        return atFirst && isEachQuiet();
    }

    private boolean isEachQuiet() {
        return scanner.isQuiet() && deletions.isDecided() && fetches.isEmpty() && loader.isIdle() && groups.isCurrent();
    }

    /** Whether Kafka has what its {@code readers} setting takes away. */
    boolean isSettingApplied() {
        return settingApplied;
    }

    private Duration scanIfDue() {
        Ledger current = ledger;
        if (current == null || current.isBroken()) {
            ledger = null;
            if (current != null) {
                current.close();
            }
            current = open();
            ledger = current;
            scanner.request(true, false);
            groups.request(false);
        }
        Duration rest = scanner.advance(current);
        if (isQuiet()) {
            status.settled(current.documents());
            return rest;
        }
        return Collections.min(List.of(rest, Duration.ofMillis(50)));
    }

    /** A narrowed {@code readers} setting holds before the source is even asked, and so also while it is down. */
    private Ledger open() {
        Ledger opened = new Ledger(writers.get());
        try {
            List<Change> narrowed = new ArrayList<>();
            for (String id : opened.ids(entry -> entry.getChecksum() != null)) {
                LedgerEntry entry = requireNonNull(opened.get(id));
                source.fixedReadersOf(id)
                        .or(definition::fixedReaders)
                        .filter(readers -> !readers.id().equals(entry.getAccessList()))
                        .ifPresent(readers -> narrowed.add(ChangeDetector.ofSetting(id, readers, entry)));
            }
            Batches.of(narrowed, READERS_IN_A_TRANSACTION).forEach(batch -> opened.commit(batch, null, Priority.LIVE));
        } catch (RuntimeException e) {
            opened.close();
            throw e;
        }
        settingApplied = true;
        return opened;
    }

    /** On a thread that no scan can hold up. */
    private Duration review() {
        Ledger current = ledger;
        if (current != null && status.held(deletions.review(current), current.documents())) {
            scanning.wake();
        }
        status.review(traffic.currentWait(), source::accountsWithoutAddress);
        return deletions.isDecided() ? Duration.ofSeconds(1) : Duration.ofMillis(50);
    }

    private Duration fetchNext(Fetcher fetcher) throws InterruptedException {
        Lane lane = fetcher.lane();
        List<String> ids = fetches.take(lane, fetcher.batchSize());
        List<Loader.Load> slow = List.of();
        try {
            Ledger current = ledger;
            if (current == null || current.isBroken()) {
                fetches.addAll(ids, lane);
                return Duration.ofMillis(100);
            }
            traffic.enrol(lane == Lane.AGAIN || lane == Lane.SLOW);
            slow = fetcher.fetch(ids, current);
        } catch (SourceUnavailableException e) {
            ids.forEach(id -> park(id, e));
        } catch (RuntimeException e) {
            fetches.addAll(ids, lane);
            throw e;
        } finally {
            fetches.finish(ids);
            wakeUnlessBusy();
        }
        slow.forEach(load -> load(load, Lane.SLOW));
        return Duration.ZERO;
    }

    private Duration load(Loader.Load load, Lane lane) {
        traffic.enrol(lane != Lane.LIVE);
        try {
            loader.load(load, lane, this::park);
        } finally {
            wakeUnlessBusy();
        }
        return Duration.ZERO;
    }

    private void wakeUnlessBusy() {
        if (!deletions.isDecided()) {
            reviewing.wake();
        }
        Ledger current = ledger;
        if (fetches.isEmpty() || current == null || current.isBroken()) {
            scanning.wake();
        }
    }

    private void park(String id, SourceUnavailableException outage) {
        scanner.park(id);
        status.failed(ChangeDetector.describe(outage));
        scanning.wake();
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
            scanner.request(false, false);
            scanning.wake();
        }

        @Override
        public void poll(String part) {
            scanner.request(part, false, false);
            scanning.wake();
        }

        @Override
        public void rescan() {
            requestScan(true);
        }

        @Override
        public void rescan(String part) {
            scanner.request(part, true, false);
            scanning.wake();
        }

        @Override
        public void groupChanged(String name) {
            groups.request(name);
        }
    }
}
