package dev.freshet.connectors.sync;

import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.PartState;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which part each item belongs to, where each part has come to, and what of that is yet to be saved. Not thread-safe. */
final class PartIndex {
    /** Of the items that no listing has offered yet. */
    static final String NONE = "";

    /** Of the entries that only list a cause. */
    static final String PROBLEMS = "(problems)";

    private final Map<String, String> partOf = new HashMap<>();
    private final Map<String, Set<String>> members = new HashMap<>();
    final Map<String, PartState> states = new HashMap<>();
    final Set<String> unsavedStates = new HashSet<>();
    final Set<String> unsavedItems = new HashSet<>();

    String partOf(String id) {
        return partOf.getOrDefault(id, NONE);
    }

    /** Gives true if that is news. */
    boolean put(String id, String part) {
        if (part.equals(partOf.get(id))) {
            return false;
        }
        remove(id);
        partOf.put(id, part);
        members.computeIfAbsent(part, unused -> new HashSet<>()).add(id);
        return true;
    }

    void remove(String id) {
        String part = partOf.remove(id);
        unsavedItems.remove(id);
        if (part != null) {
            members.computeIfPresent(part, (unused, ids) -> {
                ids.remove(id);
                return ids.isEmpty() ? null : ids;
            });
        }
    }

    List<String> idsOf(String part) {
        return List.copyOf(members.getOrDefault(part, Set.of()));
    }

    Set<String> parts() {
        Set<String> parts = new HashSet<>(members.keySet());
        parts.addAll(states.keySet());
        parts.remove(PROBLEMS);
        return parts;
    }

    @Nullable
    LedgerEntry labelled(String id, @Nullable LedgerEntry entry) {
        return entry == null || partOf(id).equals(NONE)
                ? entry
                : LedgerEntry.newBuilder(entry).setPart(partOf(id)).build();
    }
}
