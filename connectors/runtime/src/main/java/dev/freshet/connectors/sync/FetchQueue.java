package dev.freshet.connectors.sync;

import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The items that wait to be fetched. No item is handed to two workers at once. Thread-safe. */
final class FetchQueue {
    /** Saving a file is several events. Reading between them would publish half of it, and embed it all again. */
    private static final long SETTLE_NANOS = Duration.ofMillis(100).toNanos();

    private static final long LONGEST_SETTLE_NANOS = Duration.ofMillis(600).toNanos();

    /** Each lane has workers of its own, so that none waits for another. */
    enum Lane {
        LIVE,
        BULK,
        /** Has been fetched once, when too many others were waiting to be loaded. */
        AGAIN,
        SLOW
    }

    private record Waiting(long since, long due) {}

    private final Map<Lane, Map<String, Waiting>> lanes = new EnumMap<>(Lane.class);
    private final Set<String> taken = new HashSet<>();
    private final LiveBudget budget = new LiveBudget();

    /** An item that already waits keeps the quicker of the two lanes. */
    synchronized void add(String id, Lane lane) {
        long now = System.nanoTime();
        Lane quickest = lane;
        long since = now;
        for (Lane other : Lane.values()) {
            Waiting earlier = waitingIn(other).remove(id);
            if (earlier != null) {
                quickest = other.compareTo(lane) < 0 ? other : lane;
                since = earlier.since();
            }
        }
        waitingIn(quickest)
                .put(id, new Waiting(since, since + Math.min(now - since + SETTLE_NANOS, LONGEST_SETTLE_NANOS)));
        notifyAll();
    }

    /** In the live lane, unless many others have just come. */
    synchronized void hint(String id) {
        add(id, isWaiting(id, Lane.LIVE) || budget.admits(1) ? Lane.LIVE : Lane.BULK);
    }

    /** Whether it waits, or is being fetched. */
    synchronized boolean has(String id) {
        return taken.contains(id) || lanes.values().stream().anyMatch(lane -> lane.containsKey(id));
    }

    private boolean isWaiting(String id, Lane lane) {
        return waitingIn(lane).containsKey(id);
    }

    /** Waits for at least one item. The caller must pass them to {@link #finish}. */
    synchronized List<String> take(Lane lane, int limit) throws InterruptedException {
        while (true) {
            long now = System.nanoTime();
            List<String> due = waitingIn(lane).entrySet().stream()
                    .filter(item -> now - item.getValue().due() >= 0 && !taken.contains(item.getKey()))
                    .map(Map.Entry::getKey)
                    .limit(limit)
                    .toList();
            if (!due.isEmpty()) {
                due.forEach(waitingIn(lane)::remove);
                taken.addAll(due);
                return due;
            }
            wait(waitingIn(lane).isEmpty() ? 0 : 20);
        }
    }

    synchronized void finish(List<String> ids) {
        ids.forEach(taken::remove);
        notifyAll();
    }

    synchronized boolean isEmpty() {
        return taken.isEmpty() && lanes.values().stream().allMatch(Map::isEmpty);
    }

    private Map<String, Waiting> waitingIn(Lane lane) {
        return lanes.computeIfAbsent(lane, unused -> new LinkedHashMap<>());
    }

    synchronized int size() {
        return taken.size() + lanes.values().stream().mapToInt(Map::size).sum();
    }

    /** All that wait or are being fetched. */
    synchronized Set<String> ids() {
        Set<String> ids = new HashSet<>(taken);
        lanes.values().forEach(lane -> ids.addAll(lane.keySet()));
        return ids;
    }

    /** At once, so that no worker takes the first for the only one. */
    synchronized void addAll(Collection<String> ids, Lane lane) {
        ids.forEach(id -> add(id, lane));
    }
}
