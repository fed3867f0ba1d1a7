package dev.freshet.connectors.sync;

import dev.freshet.kafka.cluster.KafkaUnavailableException;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * A source's published state, and the one way by which its scan and its fetches write. Thread-safe.
 *
 * <p>A scan may hold an item for a long time between reading and writing it. If the item was fetched at any time since
 * the scan began, there is no telling which reading is newer. The scan's is then dropped, and the item fetched again.
 */
final class Ledger implements AutoCloseable {
    private final SourceWriter writer;
    private final Map<String, LedgerEntry> entries;
    private final Set<String> beingFetched = new HashSet<>();
    private final Set<String> fetchedSinceScanBegan = new HashSet<>();
    private Map<String, Set<String>> groups;
    private volatile @Nullable String checkpoint;
    private volatile boolean broken;
    private final AtomicLong documents = new AtomicLong();

    Ledger(SourceWriter writer) {
        this.writer = writer;
        try {
            SourceWriter.Stored stored = writer.read();
            entries = new ConcurrentHashMap<>(stored.ledger());
            checkpoint = stored.checkpoint();
            groups = stored.groups();
            documents.set(ids(entry -> isPublished(entry)).size());
        } catch (RuntimeException e) {
            writer.close();
            throw e;
        }
    }

    @Nullable
    LedgerEntry get(String id) {
        return entries.get(id);
    }

    List<String> ids(Predicate<LedgerEntry> wanted) {
        return entries.entrySet().stream()
                .filter(entry -> wanted.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    long documents() {
        return documents.get();
    }

    boolean isPublished(String id) {
        return isPublished(entries.get(id));
    }

    private static boolean isPublished(@Nullable LedgerEntry entry) {
        return entry != null && entry.getChecksum() != null;
    }

    Optional<String> checkpoint() {
        return Optional.ofNullable(checkpoint);
    }

    /** After a failed commit only Kafka knows what was written, so a new ledger must be read from it. */
    boolean isBroken() {
        return broken;
    }

    synchronized void beginScan() {
        fetchedSinceScanBegan.clear();
        fetchedSinceScanBegan.addAll(beingFetched);
    }

    synchronized void beginFetch(String id) {
        beingFetched.add(id);
        fetchedSinceScanBegan.add(id);
    }

    synchronized void endFetch(Collection<String> ids) {
        ids.forEach(beingFetched::remove);
    }

    /** Gives the ids whose changes were dropped, and must be fetched again. */
    synchronized List<String> commitScanned(List<Change> changes, @Nullable String position, Priority priority) {
        commit(
                changes.stream()
                        .filter(change -> !fetchedSinceScanBegan.contains(change.id()))
                        .toList(),
                position,
                priority);
        return changes.stream()
                .map(Change::id)
                .filter(fetchedSinceScanBegan::contains)
                .toList();
    }

    private void write(Runnable transaction) {
        boolean committed = false;
        try {
            transaction.run();
            committed = true;
        } finally {
            broken = !committed;
        }
    }

    private void checkUsable() {
        if (Thread.currentThread().isInterrupted()) {
            // A load that was cut short by stopping is no failure of its item.
            throw new InterruptException("The source is stopping");
        }
        if (broken) {
            throw new KafkaUnavailableException("The source's writer has failed", null);
        }
    }

    /** Makes these the source's only groups. */
    synchronized void commitGroups(Map<String, Set<String>> wanted) {
        checkUsable();
        Map<String, Set<String>> changed = new HashMap<>();
        for (String group : Stream.concat(groups.keySet().stream(), wanted.keySet().stream())
                .toList()) {
            Set<String> members = wanted.getOrDefault(group, Set.of());
            if (!members.equals(groups.getOrDefault(group, Set.of()))) {
                changed.put(group, members);
            }
        }
        if (!changed.isEmpty()) {
            write(() -> writer.commitGroups(changed));
            groups = wanted;
        }
    }

    synchronized void commit(List<Change> changes, @Nullable String position, Priority priority) {
        checkUsable();
        boolean moved = position != null && !position.equals(checkpoint);
        if (changes.isEmpty() && !moved) {
            return;
        }
        write(() -> writer.commit(changes, moved ? position : null, priority));
        changes.forEach(change -> entries.compute(change.id(), (id, old) -> {
            documents.addAndGet((isPublished(change.entry()) ? 1 : 0) - (isPublished(old) ? 1 : 0));
            return change.entry();
        }));
        if (moved) {
            checkpoint = position;
        }
    }

    @Override
    public synchronized void close() {
        broken = true;
        writer.close();
    }
}
