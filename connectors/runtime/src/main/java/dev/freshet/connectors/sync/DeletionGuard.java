package dev.freshet.connectors.sync;

import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Pacer;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/**
 * Holds back deletions that would take most of a large source, since a lost mount or a lost right looks just like that.
 * They come one fetch at a time, so a deletion waits while the fetches behind it could still make it one of too many.
 * One that is let through is fetched once more. Thread-safe.
 */
final class DeletionGuard {
    static final int LARGE = 100;

    /** More hints than this, with no pause between them, may be the start of something larger. */
    private static final int FEW = 10;

    private static final long PAUSE_NANOS = Duration.ofMillis(200).toNanos();
    private static final long LONGEST_WAIT_NANOS = Duration.ofMillis(700).toNanos();
    /** Deletions count together unless this much time lies between them. */
    private static final long BURST_GAP_NANOS = Duration.ofSeconds(5).toNanos();

    private final FetchQueue fetches;
    private final Set<String> waiting = new HashSet<>();
    private final Set<String> cleared = new HashSet<>();
    private long deletedInBurst;
    private long sizeBeforeBurst;
    private long lastDeletion;
    private long firstWait;
    private int hintsInARow;
    private long lastHint;
    private boolean holding;

    DeletionGuard(FetchQueue fetches) {
        this.fetches = fetches;
    }

    synchronized void hinted() {
        long now = System.nanoTime();
        hintsInARow = now - lastHint < PAUSE_NANOS ? hintsInARow + 1 : 1;
        lastHint = now;
    }

    /** For an item that a webhook has named, which is its source's own word. */
    synchronized void exempt(String id) {
        cleared.add(id);
    }

    synchronized void found(String id) {
        waiting.remove(id);
        cleared.remove(id);
    }

    /** Whether an item that a fetch has found gone may be deleted now. */
    synchronized boolean admits(String id, Ledger ledger) {
        if (cleared.remove(id) || !ledger.isPublished(id)) {
            waiting.remove(id);
            return true;
        }
        long now = System.nanoTime();
        if (waiting.isEmpty()) {
            firstWait = now;
            deletedInBurst = now - lastDeletion > BURST_GAP_NANOS ? 0 : deletedInBurst;
            if (!isInDoubt(ledger)) {
                deletedInBurst++;
                lastDeletion = now;
                return true;
            }
        }
        waiting.add(id);
        return false;
    }

    /** Decides about those that wait, as far as it can. Gives the number that need an admin's word. */
    synchronized long review(Ledger ledger) {
        waiting.removeIf(id -> !ledger.isPublished(id));
        boolean tooMany = !waiting.isEmpty() && isMost(waiting.size(), ledger);
        if (!waiting.isEmpty() && !tooMany && !isInDoubt(ledger)) {
            deletedInBurst += waiting.size();
            lastDeletion = System.nanoTime();
            release();
        }
        holding = tooMany;
        return holding ? waiting.size() : 0;
    }

    synchronized void confirm() {
        if (holding) {
            deletedInBurst = 0;
            // Those that have not been fetched yet are part of the same loss.
            cleared.addAll(fetches.ids());
            release();
        }
    }

    synchronized boolean isDecided() {
        return waiting.isEmpty() != holding;
    }

    private void release() {
        cleared.addAll(waiting);
        Lane lane = waiting.size() <= Pacer.SLICE_DOCUMENTS ? Lane.LIVE : Lane.BULK;
        waiting.forEach(id -> fetches.add(id, lane));
        waiting.clear();
    }

    private boolean isInDoubt(Ledger ledger) {
        long now = System.nanoTime();
        boolean arriving = hintsInARow > FEW && now - lastHint < PAUSE_NANOS && now - firstWait < LONGEST_WAIT_NANOS;
        if (arriving && ledger.documents() >= LARGE) {
            return true;
        }
        // The first count is cheap, and nearly always enough.
        return isMost(waiting.size() + fetches.size(), ledger) && isMost(waiting.size() + undecided(ledger), ledger);
    }

    private long undecided(Ledger ledger) {
        return fetches.ids().stream()
                .filter(id -> ledger.isPublished(id) && !waiting.contains(id) && !cleared.contains(id))
                .count();
    }

    private boolean isMost(long more, Ledger ledger) {
        // Taken at the start, since deletions that were let through may or may not have been committed yet.
        sizeBeforeBurst = deletedInBurst == 0 ? ledger.documents() : Math.max(sizeBeforeBurst, ledger.documents());
        return sizeBeforeBurst >= LARGE && 2 * (deletedInBurst + more) > sizeBeforeBurst;
    }
}
