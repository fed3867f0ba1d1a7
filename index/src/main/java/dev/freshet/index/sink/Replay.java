package dev.freshet.index.sink;

import dev.freshet.kafka.cluster.Log;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The stretch of a partition that a resuming sink reads again, less what a later record replaces. Applying that would
 * bring deleted text and withdrawn readers back for a moment, and would write most passages twice.
 */
final class Replay {
    private static final int BATCH = 500;

    private final long[] lastRecords;

    /** The hashes of the documents that end up with a head. */
    private final Set<String> withHeads;

    private final long firstOffset;

    private Replay(long[] lastRecords, Set<String> withHeads, long firstOffset) {
        this.lastRecords = lastRecords;
        this.withHeads = withHeads;
        this.firstOffset = firstOffset;
    }

    static Replay of(Log topic, int partition, long from) {
        Map<String, Long> last = new HashMap<>();
        Set<String> heads = new HashSet<>();
        topic.scan(partition, from, entry -> {
            last.put(entry.key(), entry.offset());
            if (entry.value() == null) {
                heads.remove(entry.key());
            } else if (keyOf(entry).filter(ChunkKey::isHead).isPresent()) {
                heads.add(entry.key());
            }
        });
        return new Replay(
                last.values().stream().mapToLong(Long::longValue).sorted().toArray(),
                heads.stream().map(key -> ChunkKey.parse(key).document()).collect(Collectors.toSet()),
                from);
    }

    /**
     * Gives the last heads, which must be applied before the chunks whose readers they have withdrawn. The tombstones
     * of the same documents come with them, in order, since a head may widen the readers of all that is left.
     */
    void headsFirst(Log topic, int partition, Consumer<List<LogRecord>> apply) {
        if (withHeads.isEmpty()) {
            return;
        }
        List<LogRecord> batch = new ArrayList<>();
        topic.scan(partition, firstOffset, entry -> {
            keyOf(entry)
                    .filter(key -> !isOverAt(entry.offset()) && withHeads.contains(key.document()))
                    .filter(key -> key.isHead() ? !isSuperseded(entry.offset()) : entry.value() == null)
                    .ifPresent(key -> batch.add(entry));
            if (batch.size() == BATCH) {
                apply.accept(List.copyOf(batch));
                batch.clear();
            }
        });
        apply.accept(batch);
    }

    boolean isSuperseded(long offset) {
        return !isOverAt(offset) && Arrays.binarySearch(lastRecords, offset) < 0;
    }

    boolean isOverAt(long offset) {
        return lastRecords.length == 0 || offset > lastRecords[lastRecords.length - 1];
    }

    private static Optional<ChunkKey> keyOf(LogRecord entry) {
        try {
            return Optional.of(ChunkKey.parse(entry.key()));
        } catch (InvalidInputException listedWhenItIsApplied) {
            return Optional.empty();
        }
    }
}
