package dev.freshet.connectors.notion;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/** What scans have met since the last listing began, and what has been heard of beyond that. Thread-safe. */
final class VisitedPages {
    private final Set<Ref> met = new HashSet<>();
    private final Set<Ref> waiting = new LinkedHashSet<>();

    synchronized void beginListing() {
        met.clear();
    }

    /** Gives true the first time. */
    synchronized boolean meet(Ref ref) {
        waiting.remove(ref);
        return met.add(ref);
    }

    /** Gives true if it had been met. */
    synchronized boolean forget(Ref ref) {
        return met.remove(ref);
    }

    /** Gives true if it is news. */
    synchronized boolean add(Ref ref) {
        return !met.contains(ref) && waiting.add(ref);
    }

    /** It stays first until it is met. */
    synchronized Optional<Ref> first() {
        return waiting.stream().findFirst();
    }
}
