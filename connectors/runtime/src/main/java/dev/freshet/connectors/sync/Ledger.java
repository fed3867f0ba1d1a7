package dev.freshet.connectors.sync;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.kafka.cluster.KafkaUnavailableException;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.PartState;
import dev.freshet.schemas.avro.Priority;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** A source's published state, and the one way by which its scans and its fetches write. Thread-safe. */
final class Ledger implements AutoCloseable {
    private static final int ENTRIES_IN_A_TRANSACTION = 2000;

    private final SourceWriter writer;
    /** Without their parts, so that they compare by what was published. */
    private final Map<String, LedgerEntry> entries = new ConcurrentHashMap<>();

    private final Set<String> troubled = ConcurrentHashMap.newKeySet();
    private final Map<String, Set<String>> groups = new ConcurrentHashMap<>();
    private final AtomicLong documents = new AtomicLong();
    private final Readings readings = new Readings();
    private final PartIndex parts = new PartIndex();
    private volatile @Nullable String checkpoint;
    private volatile boolean broken;

    Ledger(SourceWriter writer) {
        this.writer = writer;
        try {
            SourceWriter.Stored stored = writer.read();
            stored.ledger().forEach((id, entry) -> {
                parts.put(
                        id, requireNonNullElse(entry.getPart(), PartIndex.NONE).intern());
                remember(
                        id,
                        entry.getPart() == null
                                ? entry
                                : LedgerEntry.newBuilder(entry).setPart(null).build());
            });
            checkpoint = stored.checkpoint();
            groups.putAll(stored.groups());
            parts.states.putAll(stored.parts());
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

    /** The items whose last attempt met a passing fault. */
    List<String> troubled() {
        return List.copyOf(troubled);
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

    Map<String, Set<String>> groups() {
        return Collections.unmodifiableMap(groups);
    }

    /** After a failed commit only Kafka knows what was written, so a new ledger must be read from it. */
    boolean isBroken() {
        return broken;
    }

    /** @param subject an item's id, or {@link Readings#EVERYTHING} */
    synchronized Readings.Reading open(String subject) {
        return readings.open(subject);
    }

    synchronized Readings.Reading fork(Readings.Reading whole, String id) {
        return readings.fork(whole, id);
    }

    synchronized void close(Readings.Reading reading) {
        readings.close(reading);
    }

    /** Tells the other readings, and gives the entry to compare with. */
    synchronized @Nullable LedgerEntry see(Readings.Reading reading, String id, Readings.Sighting sighting) {
        readings.see(reading, id, sighting);
        return entries.get(id);
    }

    /**
     * @param part whose listing found them, if one did
     * @return the ids whose changes were dropped, and must be fetched again
     */
    synchronized List<String> commitFindings(
            List<Finding> findings, @Nullable String part, @Nullable String position, Priority priority) {
        List<Change> sound = new ArrayList<>();
        List<String> dropped = new ArrayList<>();
        for (Finding finding : findings) {
            Change change = finding.change();
            LedgerEntry now = entries.get(change.id());
            if (finding.reading().isContradicted(change.id(), finding.sighting())) {
                dropped.add(change.id());
            } else if (Objects.equals(now, finding.basis())) {
                sound.add(change);
                if (part != null) {
                    parts.put(change.id(), part);
                }
            } else if (!Objects.equals(now, change.entry())) {
                dropped.add(change.id());
            }
        }
        commit(sound, position, priority);
        return dropped;
    }

    synchronized void commit(List<Change> changes, @Nullable String position, Priority priority) {
        checkUsable();
        boolean moved = position != null && !position.equals(checkpoint);
        if (changes.isEmpty() && !moved) {
            return;
        }
        List<Change> labelled = changes.stream()
                .map(change -> change.withEntry(parts.labelled(change.id(), change.entry())))
                .toList();
        write(() -> writer.commit(labelled, moved ? position : null, priority));
        changes.forEach(change -> remember(change.id(), change.entry()));
        if (moved) {
            checkpoint = position;
        }
    }

    private void remember(String id, @Nullable LedgerEntry entry) {
        LedgerEntry old = entry == null ? entries.remove(id) : entries.put(id, entry);
        documents.addAndGet((isPublished(entry) ? 1 : 0) - (isPublished(old) ? 1 : 0));
        if (entry == null) {
            parts.remove(id);
        } else {
            parts.put(id, parts.partOf(id));
        }
        if (entry != null && entry.getTrouble() == ItemTrouble.TRANSIENT) {
            troubled.add(id);
        } else {
            troubled.remove(id);
        }
    }

    /** Sets the members of these groups. No members deletes one. */
    synchronized void commitGroups(Map<String, Set<String>> wanted) {
        checkUsable();
        Map<String, Set<String>> changed = new HashMap<>(wanted);
        changed.entrySet().removeIf(group -> group.getValue().equals(groups.getOrDefault(group.getKey(), Set.of())));
        if (!changed.isEmpty()) {
            write(() -> writer.commitGroups(changed));
            changed.forEach(
                    (group, members) -> groups.compute(group, (key, old) -> members.isEmpty() ? null : members));
        }
    }

    /** Makes these the only causes that are listed for no item, by id. */
    synchronized void commitProblems(Map<String, String> problems) {
        List<Change> changes = new ArrayList<>();
        parts.idsOf(PartIndex.PROBLEMS).stream()
                .filter(id -> !problems.containsKey(id))
                .forEach(id -> changes.add(new Change(id, null, null, null, false, null)));
        problems.forEach((id, cause) -> {
            Change change = ChangeDetector.ofProblem(id, cause);
            if (!isPublished(id)
                    && (parts.put(id, PartIndex.PROBLEMS) || !Objects.equals(change.entry(), entries.get(id)))) {
                changes.add(change);
            }
        });
        commit(changes, null, Priority.LIVE);
    }

    synchronized String partOf(String id) {
        return parts.partOf(id);
    }

    synchronized List<String> idsOf(String part) {
        return parts.idsOf(part);
    }

    /** Those of which anything is stored. */
    synchronized Set<String> parts() {
        return parts.parts();
    }

    synchronized void assign(String id, String part) {
        if (entries.containsKey(id) && parts.put(id, part)) {
            parts.unsavedItems.add(id);
        }
    }

    synchronized PartState stateOf(String part) {
        return parts.states.getOrDefault(part, new PartState(null, null, null));
    }

    /** It is saved later, which is safe: an older place only has a part report some things twice. */
    synchronized void update(String part, UnaryOperator<PartState.Builder> change) {
        PartState state = change.apply(PartState.newBuilder(stateOf(part))).build();
        if (!state.equals(parts.states.put(part, state))) {
            parts.unsavedStates.add(part);
        }
    }

    synchronized void forget(String part) {
        if (parts.states.remove(part) != null) {
            parts.unsavedStates.add(part);
        }
    }

    synchronized void saveParts() {
        checkUsable();
        for (List<String> ids : Batches.of(List.copyOf(parts.unsavedItems), ENTRIES_IN_A_TRANSACTION)) {
            Map<String, LedgerEntry> labelled = ids.stream()
                    .collect(Collectors.toMap(id -> id, id -> requireNonNull(parts.labelled(id, entries.get(id)))));
            write(() -> writer.commitParts(Map.of(), labelled));
        }
        parts.unsavedItems.clear();
        if (!parts.unsavedStates.isEmpty()) {
            write(() -> writer.commitParts(
                    parts.unsavedStates.stream()
                            .collect(Collectors.toMap(
                                    part -> part, part -> Optional.ofNullable(parts.states.get(part)))),
                    Map.of()));
            parts.unsavedStates.clear();
        }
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

    @Override
    public synchronized void close() {
        broken = true;
        writer.close();
    }
}
