package dev.freshet.connectors.sync;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Slice;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Loads items on threads of its own, so that no deletion and no change of readers waits for a download, not even for
 * that of the same item. Thread-safe.
 */
final class Loader {
    /** A waiting item holds what its source said of it, and grows stale. */
    private static final int MOST_WAITING = 200;

    private static final long LONGEST_HOLD_NANOS = Duration.ofMillis(250).toNanos();

    /** @param reading is closed once the item is written */
    record Load(
            Item item,
            Ledger ledger,
            Readings.Reading reading,
            @Nullable LedgerEntry basis) {}

    private record Loading(Readings.Sighting sighting, boolean again) {}

    private final SourceKey key;
    private final FetchQueue fetches;
    private final Pacer pacer;
    private final Outages outages;
    private final Map<String, Loading> loading = new ConcurrentHashMap<>();
    private final BlockingQueue<Load> live = new LinkedBlockingQueue<>(MOST_WAITING);
    private final BlockingQueue<Load> bulk = new LinkedBlockingQueue<>(MOST_WAITING);

    Loader(SourceKey key, FetchQueue fetches, Pacer pacer, Outages outages) {
        this.key = key;
        this.fetches = fetches;
        this.pacer = pacer;
        this.outages = outages;
    }

    /** Whether the item is being loaded already. If this may be a newer version, it is fetched again afterwards. */
    boolean isLoading(Item item) {
        return loading.computeIfPresent(
                        item.id(),
                        (id, now) -> new Loading(
                                now.sighting(), now.again() || !now.sighting().agreesWith(Readings.Sighting.of(item))))
                != null;
    }

    boolean isLoading(String id) {
        return loading.containsKey(id);
    }

    boolean isIdle() {
        return loading.isEmpty();
    }

    /** Never waits. */
    void offer(Load load, boolean isLive) {
        if (claim(load) && !(isLive ? live : bulk).offer(load)) {
            fetches.add(load.item().id(), Lane.AGAIN);
            finish(load);
        }
    }

    void put(Load load) throws InterruptedException {
        if (claim(load)) {
            bulk.put(load);
        }
    }

    /** False if the item is being loaded already. Otherwise the caller must pass it to {@link #load}. */
    boolean claim(Load load) {
        if (loading.putIfAbsent(load.item().id(), new Loading(Readings.Sighting.of(load.item()), false)) == null) {
            return true;
        }
        if (!isLoading(load.item())) {
            fetches.hint(load.item().id());
        }
        load.ledger().close(load.reading());
        return false;
    }

    Load take(boolean isLive) throws InterruptedException {
        return (isLive ? live : bulk).take();
    }

    /**
     * Loads and commits one item and, in the bulk lane, as many more as make a slice.
     *
     * @param unavailable hears of the items that met an outage
     */
    void load(Load first, Lane lane, BiConsumer<String, SourceUnavailableException> unavailable) {
        List<Load> taken = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        Slice slice = pacer.newSlice();
        long began = System.nanoTime();
        try {
            for (Load load = first; load != null; load = wantsMore(lane, slice, began) ? bulk.poll() : null) {
                taken.add(load);
                Item item = load.item();
                try {
                    Optional<Change> change = load.ledger().equals(first.ledger())
                            ? ChangeDetector.of(key, item, load.basis(), outages)
                            : refetch(item);
                    if (change.isPresent()) {
                        findings.add(
                                new Finding(change.get(), load.reading(), Readings.Sighting.of(item), load.basis()));
                        slice.add(key.document(item.id()), change.get().chars());
                    }
                } catch (SourceUnavailableException e) {
                    unavailable.accept(item.id(), e);
                }
            }
            if (lane == Lane.LIVE || findings.isEmpty()) {
                commit(first.ledger(), findings, Priority.LIVE);
            } else {
                slice.write(() -> commit(first.ledger(), findings, Priority.BACKFILL));
            }
        } catch (RuntimeException e) {
            taken.forEach(load -> fetches.hint(load.item().id()));
            throw e;
        } finally {
            taken.forEach(this::finish);
        }
    }

    private static boolean wantsMore(Lane lane, Slice slice, long began) {
        return lane == Lane.BULK && !slice.isFull() && System.nanoTime() - began < LONGEST_HOLD_NANOS;
    }

    /** For an item that was compared with a ledger that has since been replaced. */
    private Optional<Change> refetch(Item item) {
        fetches.hint(item.id());
        return Optional.empty();
    }

    private void commit(Ledger ledger, List<Finding> findings, Priority priority) {
        ledger.commitFindings(findings, null, null, priority)
                .forEach(id -> loading.computeIfPresent(id, (unused, now) -> new Loading(now.sighting(), true)));
    }

    private void finish(Load load) {
        load.ledger().close(load.reading());
        loading.computeIfPresent(load.item().id(), (id, ended) -> {
            if (ended.again()) {
                fetches.hint(id);
            }
            return null;
        });
    }
}
