package dev.freshet.connectors.sync;

import dev.freshet.connectors.Item;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an older reading of an item from replacing a newer one. Listings, polls and fetches overlap, and each may hold
 * an item for long between reading and writing it. If another has seen the item otherwise since one began, there is no
 * telling which is newer: its change is dropped, and the item fetched again. Not thread-safe.
 */
final class Readings {
    /** What one reading saw of an item. */
    record Sighting(
            String readers, boolean hasContent, @Nullable String version) {
        static final Sighting GONE = new Sighting("gone", false, null);
        private static final Sighting CONTRADICTORY = new Sighting("contradictory", false, null);

        static Sighting of(Item item) {
            return new Sighting(item.readers().id(), !item.hasOnlyReaders(), item.version());
        }

        Sighting withoutContent() {
            return new Sighting(readers, false, null);
        }

        boolean agreesWith(Sighting other) {
            return readers.equals(other.readers)
                    && (!hasContent || !other.hasContent || (version != null && version.equals(other.version)));
        }

        private Sighting and(Sighting other) {
            return !agreesWith(other) ? CONTRADICTORY : hasContent ? this : other;
        }
    }

    /** One scan, or one fetch. It must be opened before the source is asked. */
    static final class Reading {
        private final Map<String, Sighting> byOthers = new HashMap<>();
        private final String subject;

        private Reading(String subject) {
            this.subject = subject;
        }

        boolean isContradicted(String id, Sighting own) {
            Sighting other = byOthers.get(id);
            return other != null && !other.agreesWith(own);
        }
    }

    /** No item has this id. */
    static final String EVERYTHING = "";

    private final Map<String, List<Reading>> open = new HashMap<>();

    Reading open(String subject) {
        Reading reading = new Reading(subject);
        open.computeIfAbsent(subject, unused -> new ArrayList<>()).add(reading);
        return reading;
    }

    /** A reading of one item that began when the other did, and may outlast it. */
    Reading fork(Reading whole, String id) {
        Reading reading = open(id);
        Optional.ofNullable(whole.byOthers.get(id)).ifPresent(seen -> reading.byOthers.put(id, seen));
        return reading;
    }

    void see(Reading reading, String id, Sighting sighting) {
        for (String subject : List.of(EVERYTHING, id)) {
            for (Reading other : open.getOrDefault(subject, List.of())) {
                if (!other.equals(reading)) {
                    other.byOthers.merge(id, sighting, Sighting::and);
                }
            }
        }
    }

    void close(Reading reading) {
        open.computeIfPresent(reading.subject, (subject, readings) -> {
            readings.remove(reading);
            return readings.isEmpty() ? null : readings;
        });
    }
}
