package dev.freshet.index.sink;

import dev.freshet.kafka.cluster.Log;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The stretch of a partition that a resuming sink reads again, reduced to each key's last record. Applying the earlier
 * ones would bring deleted text and withdrawn readers back for a moment, and would write most passages twice.
 */
final class Replay {
    private final long[] lastRecords;

    private Replay(long[] lastRecords) {
        this.lastRecords = lastRecords;
    }

    static Replay of(Log topic, int partition, long from) {
        Map<String, Long> last = new HashMap<>();
        topic.scan(partition, from, entry -> last.put(entry.key(), entry.offset()));
        return new Replay(
                last.values().stream().mapToLong(Long::longValue).sorted().toArray());
    }

    boolean isSuperseded(long offset) {
        return !isOverAt(offset) && Arrays.binarySearch(lastRecords, offset) < 0;
    }

    boolean isOverAt(long offset) {
        return lastRecords.length == 0 || offset > lastRecords[lastRecords.length - 1];
    }
}
