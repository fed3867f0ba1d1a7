package dev.freshet.kafka.access;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Readers;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Sees to it that Kafka has the access lists that documents name. It remembers only their ids. Thread-safe. */
public final class AccessListWriter {
    private record Written(long until, Set<String> ids) {}

    private final Cluster cluster;
    private final long leaseMillis;
    private Written written = new Written(0, Set.of());

    public AccessListWriter(Cluster cluster) {
        this.cluster = cluster;
        this.leaseMillis = ListLease.length(cluster.settings()).toMillis();
    }

    /** Runs a write of documents once Kafka has their lists, which must never arrive after them. */
    public void publishAround(Collection<Readers> readers, Runnable write) {
        long until = publish(readers);
        write.run();
        if (System.currentTimeMillis() >= until) {
            // The write outlasted the lease, so a list may have been collected before its document was there.
            publish(readers);
        }
    }

    private long publish(Collection<Readers> readers) {
        Written current = current();
        List<Readers> missing = readers.stream()
                .distinct()
                .filter(list -> !current.ids().contains(list.id()))
                .toList();
        missing.stream()
                .map(list -> cluster.send(
                        cluster.topics().accessLists(),
                        0,
                        new ListLease(list.id(), current.until()).toString(),
                        Codec.ACCESS_LIST.encode(list.toRecord())))
                .toList()
                .forEach(Futures::get);
        missing.forEach(list -> current.ids().add(list.id()));
        return current.until();
    }

    /** Leases end together in every process, so that all write a list under the same key. */
    private synchronized Written current() {
        long now = System.currentTimeMillis();
        if (now >= written.until()) {
            written = new Written((now / leaseMillis + 1) * leaseMillis, ConcurrentHashMap.newKeySet());
        }
        return written;
    }
}
