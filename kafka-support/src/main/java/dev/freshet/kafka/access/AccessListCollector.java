package dev.freshet.kafka.access;

import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.UndecodableException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Deletes the access lists that nothing uses any more, and the older copies of those that stay. Several processes may
 * run one at once.
 *
 * <p>A list is kept while a writer holds a {@link ListLease lease} on it, or the documents topic names it. Whatever
 * that topic named before has been replaced in every generation once a barrier has passed.
 */
public final class AccessListCollector implements AutoCloseable {
    private static final Duration BARRIER_PATIENCE = Duration.ofMinutes(2);

    /** A pass reads all documents, so it is made early only when this much has been written since the last. */
    private static final long EARLY_BYTES = 64L << 20;

    private final Cluster cluster;
    private final Catalogs catalogs;
    private final Progress progress;
    private final AccessLists lists;
    private final Duration lease;
    private final Loop loop;
    private Instant due;
    private Instant rested = Instant.now();
    private long bytesAtLastPass;

    public AccessListCollector(Cluster cluster, Catalogs catalogs, Progress progress, AccessLists lists) {
        this.cluster = cluster;
        this.catalogs = catalogs;
        this.progress = progress;
        this.lists = lists;
        this.lease = ListLease.length(cluster.settings());
        this.due = Instant.now().plus(lease);
        this.loop = new Loop("access-list-collector", this::collectIfDue).start();
    }

    private Duration collectIfDue() {
        Instant began = Instant.now();
        long bytes = lists.bytesRead();
        if (began.isAfter(rested) && (began.isAfter(due) || bytes - bytesAtLastPass > EARLY_BYTES)) {
            collect();
            bytesAtLastPass = bytes;
            due = Instant.now().plus(cluster.settings().erasureStep());
            rested = Instant.now().plus(Duration.between(began, Instant.now()).multipliedBy(10));
        }
        return lease;
    }

    private void collect() {
        // One more lease allows for clocks that differ, and for a write that was on its way.
        long expired = System.currentTimeMillis() - lease.toMillis();
        Map<String, Set<Long>> leases = lists.leases();
        if (leases.values().stream().flatMap(Set::stream).noneMatch(until -> until <= expired)) {
            return;
        }
        Set<String> used = usedLists();
        catalogs.awaitCurrent();
        if (!catalogs.current().getGenerations().stream()
                .allMatch(generation -> progress.barrier(generation).await(BARRIER_PATIENCE))) {
            return;
        }
        List<Future<Long>> deletions = new ArrayList<>();
        leases.forEach((id, ends) -> ends.stream()
                .filter(until -> until <= expired && !(used.contains(id) && until.equals(Collections.max(ends))))
                .map(until -> new ListLease(id, until).toString())
                .forEach(key -> deletions.add(cluster.send(cluster.topics().accessLists(), 0, key, null))));
        deletions.forEach(Futures::get);
    }

    /** A document's record keeps its list even once it has other readers, since a replay goes through it. */
    private Set<String> usedLists() {
        Set<String> used = new HashSet<>();
        try (KafkaLog documents = new KafkaLog(cluster, cluster.topics().documents())) {
            for (int partition = 0; partition < cluster.partitions(); partition++) {
                Map<String, String> latest = new HashMap<>();
                documents.scan(partition, 0, entry -> latest.compute(entry.key(), (key, old) -> listOf(entry)));
                used.addAll(latest.values());
            }
        }
        return used;
    }

    private static @Nullable String listOf(LogRecord entry) {
        byte[] value = entry.value();
        try {
            if (value == null) {
                return null;
            }
            return DocumentKey.ofReadersKey(entry.key()).isPresent()
                    ? Codec.READERS_CHANGE.decode(value).getAccessList()
                    : Codec.DOCUMENT.decode(value).getInfo().getAccessList();
        } catch (UndecodableException | InvalidInputException withdrawnByTheChunker) {
            return null;
        }
    }

    @Override
    public void close() {
        loop.close();
    }
}
