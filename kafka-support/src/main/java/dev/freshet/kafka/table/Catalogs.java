package dev.freshet.kafka.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.UndecodableException;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Generation;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The catalog of generations, which any process may change by compare-and-set. Thread-safe. */
public final class Catalogs extends FollowedTopic {
    private final Set<Long> acceptedOffsets = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Catalog current;
    private volatile @Nullable String unreadable;

    Catalogs(Cluster cluster) {
        super(cluster, cluster.topics().generations());
    }

    @Override
    protected void apply(LogRecord entry) {
        try {
            Catalog proposed = Codec.CATALOG.decode(requireNonNullElse(entry.value(), new byte[0]));
            Catalog known = current;
            if (known == null || proposed.getRevision() == known.getRevision() + 1) {
                acceptedOffsets.add(entry.offset());
                current = proposed;
                unreadable = null;
            }
        } catch (UndecodableException e) {
            unreadable = "Offset " + entry.offset() + " of " + partition.topic() + ": " + e.getMessage();
        }
    }

    /** Stores a first catalog unless there is one, and gives the one that counts. */
    public Catalog initialise(Catalog first) {
        awaitCurrent();
        String problem = unreadable;
        if (problem != null) {
            throw new ConfigException(problem);
        }
        if (current == null) {
            propose(first);
        }
        return current();
    }

    public Catalog current() {
        return requireNonNull(current, "The catalog has not been initialised");
    }

    /** Applies a change to the latest catalog, again if another process came first. The change sets no revision. */
    public Catalog update(UnaryOperator<Catalog> change) {
        while (true) {
            awaitCurrent();
            Catalog before = current();
            Catalog changed = change.apply(before);
            if (changed.equals(before)) {
                return before;
            }
            Catalog after = Catalog.newBuilder(changed)
                    .setRevision(before.getRevision() + 1)
                    .build();
            if (propose(after)) {
                return after;
            }
        }
    }

    private boolean propose(Catalog catalog) {
        long offset = Futures.get(cluster.send(partition.topic(), 0, "catalog", Codec.CATALOG.encode(catalog)));
        awaitPosition(offset + 1);
        return acceptedOffsets.contains(offset);
    }

    public Generation serving() {
        Catalog catalog = current();
        return find(catalog, catalog.getServing());
    }

    public static Generation find(Catalog catalog, int id) {
        return catalog.getGenerations().stream()
                .filter(generation -> generation.getId() == id)
                .findAny()
                .orElseThrow(() -> new InvalidInputException("There is no generation " + id));
    }
}
