package dev.freshet.kafka.access;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.table.FollowedTopic;
import dev.freshet.kafka.table.TopicFollower;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.UndecodableException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every access list, for a process that answers reads. No other needs them. Thread-safe. */
public final class AccessLists extends FollowedTopic implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(AccessLists.class);

    /** @param upTo where to go on from, to hear only of lists that came later */
    public record Matches(List<String> ids, long upTo) {}

    private final ListMatcher matcher = new ListMatcher();

    /** By list, the ends of the leases that it is stored under. */
    private final Map<String, Set<Long>> leases = new ConcurrentHashMap<>();

    private final AtomicLong bytesRead = new AtomicLong();
    private final TopicFollower follower;

    /** Lists take long to read, so they have a thread of their own, and never delay a revoked token. */
    public AccessLists(Cluster cluster) {
        super(cluster, cluster.topics().accessLists());
        follower = new TopicFollower("access-lists", cluster, List.of(this));
    }

    @Override
    protected void apply(LogRecord entry) {
        ListLease lease = ListLease.parse(entry.key());
        byte[] value = entry.value();
        Set<Long> ends = new HashSet<>(leases.getOrDefault(lease.id(), Set.of()));
        if (value != null && load(lease.id(), value, entry.offset())) {
            ends.add(lease.until());
            bytesRead.addAndGet(value.length);
        } else {
            ends.remove(lease.until());
        }
        if (ends.isEmpty()) {
            leases.remove(lease.id());
            matcher.remove(lease.id());
        } else {
            leases.put(lease.id(), Set.copyOf(ends));
        }
    }

    /** An id is the hash of its list, so one that is known need not be read again. */
    private boolean load(String id, byte[] value, long offset) {
        try {
            if (!matcher.has(id)) {
                matcher.add(id, Codec.ACCESS_LIST.decode(value));
            }
            return true;
        } catch (UndecodableException e) {
            log.warn("Ignoring the access list at offset {}: {}", offset, e.getMessage());
            return false;
        }
    }

    /**
     * The lists that admit someone who is all of these principals. A list never changes, so an answer stays true.
     *
     * @param after 0, or where an earlier answer ended
     */
    public Matches admitting(Set<String> principals, long after) {
        return matcher.admitting(principals, after);
    }

    public int size() {
        return leases.size();
    }

    Map<String, Set<Long>> leases() {
        return Map.copyOf(leases);
    }

    long bytesRead() {
        return bytesRead.get();
    }

    @Override
    public void close() {
        follower.close();
    }
}
