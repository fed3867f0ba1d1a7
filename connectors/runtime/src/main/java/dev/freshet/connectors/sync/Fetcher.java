package dev.freshet.connectors.sync;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Slice;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fetches queued items as one lane's worker. It commits deletions and changes of readers, and hands loads on. */
record Fetcher(SyncContext context, Lane lane) {
    private static final long LONGEST_HOLD_NANOS = Duration.ofMillis(250).toNanos();

    int batchSize() {
        return switch (lane) {
            case LIVE, SLOW -> 1;
            // A service's answers take long, and several workers share them.
            case BULK, AGAIN -> context.source() instanceof CompositeSource ? 5 : Pacer.SLICE_DOCUMENTS;
        };
    }

    /** Gives the slow items, which the caller is to load once it has let go of their ids. */
    List<Loader.Load> fetch(List<String> ids, Ledger ledger) throws SourceUnavailableException, InterruptedException {
        List<Loader.Load> slow = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        List<Readings.Reading> readings = new ArrayList<>();
        long held = System.nanoTime();
        try {
            for (String id : ids) {
                Readings.Reading reading = ledger.open(id);
                readings.add(reading);
                Optional<Item> item = find(id, ledger, reading, findings);
                Optional<Loader.Load> load = item.flatMap(found -> compare(found, ledger, reading));
                if (load.isPresent()) {
                    handOn(load.get(), slow);
                }
                if (System.nanoTime() - held > LONGEST_HOLD_NANOS) {
                    commit(findings, ledger);
                    held = System.nanoTime();
                }
            }
            commit(findings, ledger);
            return slow;
        } finally {
            readings.forEach(ledger::close);
        }
    }

    private Optional<Item> find(String id, Ledger ledger, Readings.Reading reading, List<Finding> findings)
            throws SourceUnavailableException {
        Optional<Item> found;
        try {
            found = context.source().fetch(id);
        } catch (IOException | RuntimeException e) {
            if (e instanceof SourceUnavailableException outage) {
                context.outages().confirm(outage);
            }
            LedgerEntry last = ledger.get(id);
            ChangeDetector.ofFailedFetch(id, last, e)
                    .ifPresent(change -> findings.add(new Finding(change, reading, Readings.Sighting.GONE, last)));
            return Optional.empty();
        }
        if (found.isEmpty()) {
            LedgerEntry last = ledger.see(reading, id, Readings.Sighting.GONE);
            if (context.deletions().admits(id, ledger) && last != null) {
                findings.add(new Finding(Change.deletion(id), reading, Readings.Sighting.GONE, last));
            }
        }
        return found;
    }

    private Optional<Loader.Load> compare(Item item, Ledger ledger, Readings.Reading reading) {
        String id = item.id();
        context.deletions().found(id);
        context.groups().notice(item.readers());
        boolean loading = context.loader().isLoading(item);
        Readings.Sighting sighting = loading ? Readings.Sighting.of(item).withoutContent() : Readings.Sighting.of(item);
        LedgerEntry last = ledger.see(reading, id, sighting);
        Optional<Change> readers = ChangeDetector.ofReaders(item, last);
        if (readers.isPresent()) {
            if (!ledger.commitFindings(
                            List.of(new Finding(readers.get(), reading, sighting, last)), null, null, Priority.LIVE)
                    .isEmpty()) {
                context.fetches().hint(id);
                return Optional.empty();
            }
            last = readers.get().entry();
        }
        // A scan passes over what has failed for good. Whoever names the item wants it tried again.
        boolean failed = last != null && last.getTrouble() == ItemTrouble.PERMANENT && !item.hasOnlyReaders();
        if (loading || (!failed && !ChangeDetector.needsLoading(item, last))) {
            return Optional.empty();
        }
        if (item.slow() && lane != Lane.SLOW) {
            context.fetches().add(id, Lane.SLOW);
            return Optional.empty();
        }
        return Optional.of(new Loader.Load(item, ledger, ledger.fork(reading, id), last));
    }

    private void handOn(Loader.Load load, List<Loader.Load> slow) throws InterruptedException {
        switch (lane) {
            case LIVE, BULK -> context.loader().offer(load, lane == Lane.LIVE);
            case AGAIN -> context.loader().put(load);
            case SLOW -> {
                if (context.loader().claim(load)) {
                    slow.add(load);
                }
            }
        }
    }

    private void commit(List<Finding> findings, Ledger ledger) {
        List<Finding> batch = List.copyOf(findings);
        findings.clear();
        if (lane == Lane.LIVE || batch.isEmpty()) {
            ledger.commitFindings(batch, null, null, Priority.LIVE).forEach(context.fetches()::hint);
        } else {
            Slice slice = context.pacer().newSlice();
            batch.forEach(
                    finding -> slice.add(context.key().document(finding.change().id()), 0));
            slice.write(() ->
                    ledger.commitFindings(batch, null, null, Priority.BACKFILL).forEach(context.fetches()::hint));
        }
    }
}
