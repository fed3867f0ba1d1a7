package dev.freshet.connectors.sync;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Traffic;
import dev.freshet.connectors.remote.Sink;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Slice;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes what one scan reports, and commits it: changes of readers at once, and the rest in slices. */
abstract class ScanRun implements Scan, AutoCloseable {
    private static final long LONGEST_HOLD_NANOS = Duration.ofMillis(250).toNanos();
    private static final int READERS_IN_A_TRANSACTION = 500;

    protected final SyncContext context;
    protected final Ledger ledger;
    private final boolean full;
    private final boolean onDemand;
    private final Readings.Reading reading;
    private final Map<String, Finding> readers = new LinkedHashMap<>();
    private final Map<String, Finding> slice = new LinkedHashMap<>();
    private final long began = System.nanoTime();
    private Slice load;
    private long heldSince;
    private long nanosLoading;
    private long requestsLoading;
    private volatile boolean wrote;

    ScanRun(SyncContext context, Ledger ledger, boolean full, boolean onDemand) {
        this.context = context;
        this.ledger = ledger;
        this.full = full;
        this.onDemand = onDemand;
        this.load = context.pacer().newSlice();
        this.reading = ledger.open(Readings.EVERYTHING);
    }

    /** Hears of every item that is offered. */
    protected abstract void offered(String id);

    /** The part that the items belong to, if this is its listing. */
    protected @Nullable String owner() {
        return null;
    }

    /** Whether it must not wait for content, and so leaves that to the {@link Loader}. */
    protected boolean handsOnLoads() {
        return false;
    }

    /** Runs the source's side. What was read before it failed is still true, and is committed too. */
    final void run(Sink<Scan> source) throws IOException {
        try {
            source.accept(this);
        } catch (IOException e) {
            flush(null);
            throw e;
        }
        flush(null);
    }

    final boolean hasWritten() {
        return wrote;
    }

    /** Without loading and writing, as the next such scan would take if nothing changed. */
    final Duration ownTime() {
        return Duration.ofNanos(System.nanoTime() - began - nanosLoading);
    }

    final long requestsLoading() {
        return requestsLoading;
    }

    @Override
    public final boolean isFull() {
        return full;
    }

    @Override
    public final boolean isOnDemand() {
        return onDemand;
    }

    @Override
    public final List<String> knownIds(Predicate<String> wanted) {
        return ledger.ids(entry -> true).stream().filter(wanted).toList();
    }

    @Override
    public final void offer(Item item) throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("The source is stopping");
        }
        String id = item.id();
        context.key().document(id);
        context.deletions().found(id);
        context.groups().noticeInScan(item.readers());
        offered(id);
        // A second report of an item replaces the first, and is compared with what is really published.
        if (readers.containsKey(id) || (item.hasOnlyReaders() && slice.containsKey(id))) {
            // But readers alone do not replace a text.
            flush(null);
        }
        slice.remove(id);
        boolean loading = context.loader().isLoading(item);
        Readings.Sighting sighting = loading ? Readings.Sighting.of(item).withoutContent() : Readings.Sighting.of(item);
        LedgerEntry last = ledger.see(reading, id, sighting);
        Optional<Change> newReaders = ChangeDetector.ofReaders(item, last);
        if (newReaders.isPresent()) {
            hold(readers, new Finding(newReaders.get(), reading, sighting, last));
            // The next offer may be long in coming, so only a flood of them is gathered.
            if (readers.size() >= READERS_IN_A_TRANSACTION
                    || context.scanBudget().admits(1)) {
                flushReaders();
            }
        }
        if (!loading && ChangeDetector.needsLoading(item, last)) {
            flushReaders();
            load(item, newReaders.map(Change::entry).orElse(last));
        }
        flushIfDue();
    }

    private void load(Item item, @Nullable LedgerEntry last) throws SourceUnavailableException {
        if (item.slow()) {
            context.fetches().add(item.id(), Lane.SLOW);
        } else if (handsOnLoads()) {
            context.loader().offer(new Loader.Load(item, ledger, ledger.fork(reading, item.id()), last), admitsLive(1));
            wrote = true;
        } else {
            long start = System.nanoTime();
            long requests = Traffic.caller().requests();
            ChangeDetector.of(context.key(), item, last, context.outages())
                    .ifPresent(change -> add(new Finding(change, reading, Readings.Sighting.of(item), last)));
            nanosLoading += System.nanoTime() - start;
            requestsLoading += Traffic.caller().requests() - requests;
        }
    }

    protected boolean admitsLive(int changes) {
        return context.scanBudget().admits(changes);
    }

    @Override
    public final void delete(String id) {
        if (readers.containsKey(id)) {
            flushReaders();
        }
        slice.remove(id);
        LedgerEntry last = ledger.see(reading, id, Readings.Sighting.GONE);
        if (last != null) {
            add(new Finding(Change.deletion(id), reading, Readings.Sighting.GONE, last));
        }
        flushIfDue();
    }

    private void add(Finding finding) {
        hold(slice, finding);
        load.add(context.key().document(finding.change().id()), finding.change().chars());
    }

    private void hold(Map<String, Finding> batch, Finding finding) {
        if (slice.isEmpty() && readers.isEmpty()) {
            heldSince = System.nanoTime();
        }
        batch.put(finding.change().id(), finding);
    }

    private void flushIfDue() {
        if (load.isFull()
                || (!(slice.isEmpty() && readers.isEmpty()) && System.nanoTime() - heldSince > LONGEST_HOLD_NANOS)) {
            flush(null);
        }
    }

    /** They are never paced: each is one small record, and takes something away that must not wait. */
    private void flushReaders() {
        if (!readers.isEmpty()) {
            commit(drain(readers), null, Priority.LIVE);
        }
    }

    /** @param position of the whole source, to be saved in the same transaction */
    protected final void flush(@Nullable String position) {
        long start = System.nanoTime();
        flushReaders();
        List<Finding> findings = drain(slice);
        boolean live = findings.isEmpty() || (!load.isFull() && admitsLive(findings.size()));
        Slice paced = load;
        load = context.pacer().newSlice();
        if (live) {
            commit(findings, position, Priority.LIVE);
        } else {
            paced.write(() -> commit(findings, position, Priority.BACKFILL));
        }
        nanosLoading += System.nanoTime() - start;
    }

    private List<Finding> drain(Map<String, Finding> batch) {
        List<Finding> findings = List.copyOf(batch.values());
        batch.clear();
        if (!findings.isEmpty()) {
            wrote = true;
            context.wrote().run();
        }
        return findings;
    }

    private void commit(List<Finding> findings, @Nullable String position, Priority priority) {
        ledger.commitFindings(findings, owner(), position, priority).forEach(context.fetches()::hint);
    }

    @Override
    public final void close() {
        ledger.close(reading);
    }
}
