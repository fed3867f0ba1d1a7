package dev.freshet.connectors.sync;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Slice;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes what one scan reports, and commits it in slices. */
final class ScanRun implements Scan {
    private static final long LONGEST_HOLD_NANOS = Duration.ofMillis(250).toNanos();

    /** What outlives a scan. {@code wrote} hears of every slice. */
    record Context(
            SourceKey key,
            Source source,
            ScanSchedule schedule,
            FetchQueue fetches,
            DeletionGuard deletions,
            LiveBudget budget,
            Pacer pacer,
            Runnable wrote) {}

    private final Context context;
    private final Ledger ledger;
    private final boolean full;
    private final boolean onDemand;
    private final Set<String> offered = new HashSet<>();
    private final Map<String, Change> slice = new LinkedHashMap<>();
    private Slice load;
    private long sliceBegan;

    ScanRun(Context context, Ledger ledger, ScanSchedule.Due due) {
        this.context = context;
        this.ledger = ledger;
        this.full = due.full();
        this.onDemand = due.onDemand();
        this.load = context.pacer().newSlice();
    }

    void run() throws IOException {
        ledger.beginScan();
        try {
            context.source().scan(this);
        } catch (IOException e) {
            // What was read before the source failed is still true.
            flush(null);
            throw e;
        }
        flush(null);
    }

    @Override
    public Optional<String> checkpoint() {
        return ledger.checkpoint();
    }

    @Override
    public boolean isFull() {
        return full;
    }

    @Override
    public boolean isOnDemand() {
        return onDemand;
    }

    @Override
    public boolean takePollRequest() {
        return context.schedule().takePollRequest();
    }

    @Override
    public List<String> knownIds(Predicate<String> wanted) {
        return ledger.ids(entry -> true).stream().filter(wanted).toList();
    }

    @Override
    public void offer(Item item) throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("The source is stopping");
        }
        context.key().document(item.id());
        context.deletions().found(item.id());
        if (full) {
            offered.add(item.id());
        }
        // A second report of an item replaces the first, and is compared with what is really published.
        if (item.hasOnlyReaders() && slice.containsKey(item.id())) {
            // But readers alone do not replace a text.
            flush(null);
        }
        slice.remove(item.id());
        LedgerEntry last = ledger.get(item.id());
        ChangeDetector.ofReaders(item, last).ifPresent(this::add);
        if (ChangeDetector.needsLoading(item, last)) {
            if (slice.containsKey(item.id())) {
                // Withdrawn readers must not wait for a download.
                flush(null);
                last = ledger.get(item.id());
            }
            if (item.slow()) {
                context.fetches().add(item.id(), Lane.SLOW);
            } else {
                ChangeDetector.of(context.key(), item, last).ifPresent(this::add);
            }
        }
        flushIfDue();
    }

    @Override
    public void delete(String id) {
        slice.remove(id);
        if (ledger.get(id) != null) {
            add(Change.deletion(id));
        } else if (context.fetches().has(id)) {
            // Its first fetch may be about to publish it.
            context.fetches().add(id, Lane.BULK);
        }
        flushIfDue();
    }

    @Override
    public void saveCheckpoint(String position) {
        flush(position);
    }

    @Override
    public void listedEverything() throws IOException {
        if (!full) {
            return;
        }
        flush(null);
        List<String> unlisted = ledger.ids(entry -> true).stream()
                .filter(id -> !offered.contains(id))
                .toList();
        // What is skipped or unreadable proves nothing: a bare mount point can hold stray files.
        boolean listedAny =
                offered.stream().map(ledger::get).anyMatch(entry -> entry == null || entry.getChecksum() != null);
        if (!listedAny && ledger.documents() > 0 && !context.source().isTrulyEmpty()) {
            throw new SourceUnavailableException(
                    "The source listed nothing, though it had %d documents. None was deleted. If it really is empty, run: freshet sources remove %s"
                            .formatted(ledger.documents(), context.key().name()));
        }
        // A listing can miss an item that is made or moved meanwhile, so only a fetch may say that it is gone.
        Lane lane = context.budget().admits(unlisted.size()) ? Lane.LIVE : Lane.BULK;
        context.fetches().addAll(unlisted, lane);
    }

    private void add(Change change) {
        if (slice.isEmpty()) {
            sliceBegan = System.nanoTime();
        }
        slice.put(change.id(), change);
        load.add(context.key().document(change.id()), change.chars());
    }

    private void flushIfDue() {
        if (load.isFull() || (!slice.isEmpty() && System.nanoTime() - sliceBegan > LONGEST_HOLD_NANOS)) {
            flush(null);
        }
    }

    private void flush(@Nullable String position) {
        List<Change> changes = List.copyOf(slice.values());
        boolean live = changes.isEmpty() || (!load.isFull() && context.budget().admits(changes.size()));
        slice.clear();
        Slice paced = load;
        load = context.pacer().newSlice();
        if (!changes.isEmpty()) {
            context.wrote().run();
        }
        if (live) {
            commit(changes, position, Priority.LIVE);
        } else {
            paced.write(() -> commit(changes, position, Priority.BACKFILL));
        }
    }

    private void commit(List<Change> changes, @Nullable String position, Priority priority) {
        ledger.commitScanned(changes, position, priority)
                .forEach(id -> context.fetches().add(id, Lane.BULK));
    }
}
