package dev.freshet.connectors.remote;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Who is granted each project, space or site, where asking about all of them with every poll would spend the quota. Each
 * poll reads the oldest again. One that fails keeps its last answer, so the groups that it names are still followed.
 * Thread-safe.
 */
public final class GrantCache<T> {
    public interface Reader<T> {
        T read() throws IOException;
    }

    private record Entry<T>(T value, Instant readAt) {}

    private final Map<String, Entry<T>> entries = new HashMap<>();
    private final Map<String, Instant> expiredAt = new HashMap<>();
    private final Map<String, String> failures = new TreeMap<>();

    public T get(String key, Reader<T> reader) throws IOException {
        synchronized (this) {
            Entry<T> entry = entries.get(key);
            if (entry != null && !expiredAt.containsKey(key)) {
                return entry.value();
            }
        }
        return refresh(key, reader);
    }

    public T refresh(String key, Reader<T> reader) throws IOException {
        Instant began = Instant.now();
        try {
            T value = reader.read();
            remember(key, new Entry<>(value, began));
            return value;
        } catch (RefusedException e) {
            forget(key);
            throw e;
        } catch (IOException e) {
            return last(key, Faults.causeOfOne(e)).orElseThrow(() -> e);
        }
    }

    private synchronized void remember(String key, Entry<T> entry) {
        entries.merge(key, entry, (old, now) -> old.readAt().isAfter(now.readAt()) ? old : now);
        expiredAt.computeIfPresent(key, (unused, time) -> time.isAfter(entry.readAt()) ? time : null);
        failures.remove(key);
    }

    private synchronized Optional<T> last(String key, String cause) {
        Optional<T> last = Optional.ofNullable(entries.get(key)).map(Entry::value);
        if (last.isPresent()) {
            failures.put(key, cause);
        }
        return last;
    }

    private synchronized void forget(String key) {
        entries.remove(key);
        expiredAt.remove(key);
        failures.remove(key);
    }

    public synchronized void expire(String key) {
        expiredAt.put(key, Instant.now());
    }

    /** Begins a round. What expired in the last one and was not asked for is of no more use. */
    public synchronized void expireOldest(int count) {
        Instant longAgo = Instant.now().minus(Duration.ofMinutes(10));
        List.copyOf(expiredAt.keySet()).stream()
                .filter(key -> !failures.containsKey(key)
                        && requireNonNull(expiredAt.get(key)).isBefore(longAgo))
                .forEach(this::forget);
        entries.entrySet().stream()
                .filter(entry -> !expiredAt.containsKey(entry.getKey()))
                .sorted(Comparator.comparing(entry -> entry.getValue().readAt()))
                .limit(count)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::expire);
    }

    /** When the oldest answer that is still in use was read. */
    public synchronized Optional<Instant> oldest() {
        return entries.entrySet().stream()
                .filter(entry -> !expiredAt.containsKey(entry.getKey()) || failures.containsKey(entry.getKey()))
                .map(entry -> entry.getValue().readAt())
                .min(Comparator.naturalOrder());
    }

    /** The causes, by key, for those that go by their last answer. */
    public synchronized Map<String, String> failures() {
        return new TreeMap<>(failures);
    }
}
