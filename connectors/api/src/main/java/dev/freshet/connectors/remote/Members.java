package dev.freshet.connectors.remote;

import dev.freshet.connectors.Check;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One reading of a service's groups, in which each is asked for once, however many others contain it. Thread-safe, if
 * {@link #read} is.
 */
public abstract class Members {
    private final Map<String, Set<String>> known = new ConcurrentHashMap<>();
    private final Map<String, Object> locks = new ConcurrentHashMap<>();
    private final Map<String, String> refusals = new ConcurrentSkipListMap<>();
    private final Map<String, String> failures = new ConcurrentSkipListMap<>();
    private final List<GrantCache<?>> caches = new CopyOnWriteArrayList<>();
    private volatile @Nullable Function<String, Set<String>> lastMembers;

    /** The members' e-mail addresses. */
    protected abstract Set<String> read(String kind, String id) throws IOException;

    /**
     * A group that the token may not read has no members.
     *
     * @param group a kind, a slash and an id
     */
    public final Set<String> of(String group) throws IOException {
        synchronized (locks.computeIfAbsent(group, unused -> new Object())) {
            Set<String> members = known.get(group);
            if (members == null) {
                members = readOrFallBack(group);
                known.put(group, members);
            }
            return members;
        }
    }

    private Set<String> readOrFallBack(String group) throws IOException {
        int slash = group.indexOf('/');
        try {
            return read(slash < 0 ? "" : group.substring(0, slash), group.substring(slash + 1));
        } catch (RefusedException e) {
            refusals.put(group, "Its members cannot be read, so it lets nobody in: " + e.getMessage());
            return Set.of();
        } catch (IOException e) {
            Function<String, Set<String>> last = lastMembers;
            if (last == null) {
                throw e;
            }
            failures.put(
                    group, e instanceof InterruptedIOException ? Faults.causeOfOne(e) : String.valueOf(e.getMessage()));
            return last.apply(group);
        }
    }

    /** From now on a group that fails keeps these members, so that it holds up no group that contains it. */
    public final void fallBackOn(Function<String, Set<String>> lastMembers) {
        this.lastMembers = lastMembers;
    }

    /** Says that some of what is read comes from this cache. */
    protected final void relyOn(GrantCache<?> cache) {
        caches.add(cache);
    }

    /** Every group that has been read, also as a member of another. */
    public final Map<String, Set<String>> known() {
        return Map.copyOf(known);
    }

    /** Those that could not be read at all. */
    public final Set<String> failedGroups() {
        return Set.copyOf(failures.keySet());
    }

    /** The causes for which groups go by what was last known of them. */
    public final Map<String, String> failures() {
        Map<String, String> all = new TreeMap<>(failures);
        caches.forEach(cache -> all.putAll(cache.failures()));
        return all;
    }

    /** When the oldest thing that came from a cache was read. */
    public final Optional<Instant> oldestCached() {
        return caches.stream().flatMap(cache -> cache.oldest().stream()).min(Comparator.naturalOrder());
    }

    /** The causes for which groups let nobody in. */
    public final Map<String, String> refusals() {
        return refusals;
    }

    /** @param rights what to grant if the group, or one within it, cannot be read */
    public final Check check(String what, String group, String rights) throws IOException {
        int people = of(group).size();
        if (!refusals.isEmpty()) {
            String causes = refusals.toString();
            // So that the next check meets again only the refusals that concern it.
            known.clear();
            refusals.clear();
            return Check.failed(what, rights + ", or set 'readers'. " + causes);
        }
        return Check.passed(what, people + " with a known e-mail address");
    }
}
