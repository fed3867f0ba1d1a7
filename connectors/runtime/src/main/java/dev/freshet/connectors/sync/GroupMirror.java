package dev.freshet.connectors.sync;

import dev.freshet.concurrent.Backoff;
import dev.freshet.concurrent.Loop;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.http.Traffic;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Mirrors the groups of a source that has no parts, and so gives them all at once. */
final class GroupMirror implements GroupSync {
    private final SourceDefinition definition;
    private final Source source;
    private final Supplier<Optional<Ledger>> ledger;
    private final StatusReporter status;
    private final Runnable refreshed;
    private final AtomicLong requests = new AtomicLong(1);
    private final Set<String> noticed = ConcurrentHashMap.newKeySet();
    private final Backoff retries;
    private final Loop loop;
    private volatile long answered;

    GroupMirror(
            SourceDefinition definition,
            Source source,
            Supplier<Optional<Ledger>> ledger,
            StatusReporter status,
            Traffic traffic,
            Runnable refreshed) {
        this.definition = definition;
        this.source = source;
        this.ledger = ledger;
        this.status = status;
        this.refreshed = refreshed;
        this.retries = new Backoff(Duration.ofSeconds(1), definition.pollInterval());
        this.loop = new Loop("groups-" + definition.key(), () -> {
                    traffic.enrol(false);
                    return refresh();
                })
                .start();
    }

    @Override
    public void request(boolean onDemand) {
        requests.incrementAndGet();
        loop.wake();
    }

    @Override
    public void notice(Readers readers) {
        if (noticed.addAll(GroupSync.namedBy(readers, definition.key()))) {
            request(false);
        }
    }

    @Override
    public boolean isCurrent() {
        return answered == requests.get();
    }

    private Duration refresh() {
        long answering = requests.get();
        Optional<Ledger> current = ledger.get();
        if (current.isEmpty()) {
            // Opening the ledger makes a request.
            return definition.pollInterval();
        }
        try {
            Instant began = Instant.now();
            Map<String, Set<String>> groups = canonical(source.groups());
            current.get().groups().keySet().forEach(group -> groups.putIfAbsent(group, Set.of()));
            current.get().commitGroups(groups);
            status.groupsRead(began);
            retries.reset();
            return definition.pollInterval();
        } catch (IOException | RuntimeException e) {
            status.groupsFailed(
                    "Its groups cannot be read, so they keep their last members: " + ChangeDetector.describe(e));
            return retries.next();
        } finally {
            answered = answering;
            refreshed.run();
        }
    }

    private Map<String, Set<String>> canonical(Map<String, Set<String>> groups) {

        Map<String, Set<String>> canonical = new HashMap<>();
        groups.forEach((group, members) -> {
            if (!group.startsWith(GroupSync.prefixOf(definition.key()))) {
                throw new IllegalArgumentException("A source may set only groups that its context has named");
            }
            canonical.put(group, GroupSync.canonical(members));
        });
        return canonical;
    }

    @Override
    public void close() {
        loop.close();
    }
}
