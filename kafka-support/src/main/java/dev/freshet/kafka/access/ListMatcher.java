package dev.freshet.kafka.access;

import dev.freshet.schemas.avro.AccessList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.roaringbitmap.RoaringBitmap;

/**
 * Access lists in memory. Each principal is held once, as a number, and a condition is a compressed bitmap of those.
 * One thread changes it, and any may read.
 */
final class ListMatcher {
    private record Compiled(String id, List<RoaringBitmap> conditions) {
        boolean admits(RoaringBitmap principals) {
            for (RoaringBitmap condition : conditions) {
                if (!RoaringBitmap.intersects(condition, principals)) {
                    return false;
                }
            }
            return !conditions.isEmpty();
        }
    }

    private final Map<String, Integer> principals = new ConcurrentHashMap<>();
    private final Map<String, Long> sequences = new HashMap<>();
    private final NavigableMap<Long, Compiled> lists = new ConcurrentSkipListMap<>();
    private volatile long lastSequence;

    boolean has(String id) {
        return sequences.containsKey(id);
    }

    void add(String id, AccessList list) {
        long sequence = lastSequence + 1;
        lists.put(
                sequence,
                new Compiled(
                        id, list.getConditions().stream().map(this::compile).toList()));
        sequences.put(id, sequence);
        lastSequence = sequence;
    }

    void remove(String id) {
        Optional.ofNullable(sequences.remove(id)).ifPresent(lists::remove);
    }

    private RoaringBitmap compile(List<String> condition) {
        RoaringBitmap bitmap = new RoaringBitmap();
        condition.forEach(principal -> bitmap.add(principals.computeIfAbsent(principal, unused -> principals.size())));
        bitmap.runOptimize();
        bitmap.trim();
        return bitmap;
    }

    AccessLists.Matches admitting(Set<String> names, long after) {
        long upTo = lastSequence;
        if (upTo <= after) {
            return new AccessLists.Matches(List.of(), after);
        }
        RoaringBitmap numbers = new RoaringBitmap();
        names.stream().map(principals::get).filter(Objects::nonNull).forEach(number -> numbers.add(number));
        return new AccessLists.Matches(
                lists.subMap(after, false, upTo, true).values().stream()
                        .filter(list -> list.admits(numbers))
                        .map(Compiled::id)
                        .toList(),
                upTo);
    }
}
