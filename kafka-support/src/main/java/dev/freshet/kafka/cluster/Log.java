package dev.freshet.kafka.cluster;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A topic, read at will rather than followed. Calls block. Thread-safe. */
public interface Log {
    /** Visits a partition's committed records from an offset to the end that it has when the call starts. */
    void scan(int partition, long from, Consumer<LogRecord> visitor);

    /** The records at some offsets. One that has been compacted away is absent. */
    Map<Long, LogRecord> read(int partition, SortedSet<Long> offsets);

    /** The keys of a partition whose last record is not a tombstone. */
    default Set<String> liveKeys(int partition, Predicate<String> wanted) {
        Set<String> live = new HashSet<>();
        scan(partition, 0, entry -> {
            if (entry.value() == null) {
                live.remove(entry.key());
            } else if (wanted.test(entry.key())) {
                live.add(entry.key());
            }
        });
        return live;
    }

    /** The last record, tombstone or not, that each of some keys has in a partition. */
    default Map<String, LogRecord> latest(int partition, Set<String> keys) {
        Map<String, LogRecord> latest = new HashMap<>();
        scan(partition, 0, entry -> {
            if (keys.contains(entry.key())) {
                latest.put(entry.key(), entry);
            }
        });
        return latest;
    }
}
