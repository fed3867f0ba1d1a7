package dev.freshet.connectors.sync;

import dev.freshet.concurrent.Backoff;
import dev.freshet.concurrent.Loop;
import dev.freshet.connectors.Source;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Keeps a source's groups current, apart from its scans, so that leaving a group never waits for a backfill. */
final class GroupMirror implements AutoCloseable {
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
            Runnable refreshed) {
        this.definition = definition;
        this.source = source;
        this.ledger = ledger;
        this.status = status;
        this.refreshed = refreshed;
        this.retries = new Backoff(Duration.ofSeconds(1), definition.pollInterval());
        this.loop = new Loop("groups-" + definition.key(), this::refresh).start();
    }

    void request() {
        requests.incrementAndGet();
        loop.wake();
    }

    /** A fetched item may name a group that no scan has, and its members should not have to wait for the next poll. */
    void notice(Readers readers) {
        List<String> named = readers.toRecord().getConditions().stream()
                .flatMap(List::stream)
                .filter(this::isOurs)
                .toList();
        if (noticed.addAll(named)) {
            request();
        }
    }

    private boolean isOurs(String reader) {
        return reader.startsWith(Readers.group(definition.key().name() + "/"));
    }

    /** Whether an attempt has been made since the last request. */
    boolean isCurrent() {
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
            current.get().commitGroups(canonical(source.groups()));
            status.groupsFailed(null);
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
            if (!isOurs(group)) {
                throw new IllegalArgumentException("A source may set only groups that its context has named");
            }
            canonical.put(
                    group,
                    members.stream()
                            .map(email -> email.strip().toLowerCase(Locale.ROOT))
                            .collect(Collectors.toSet()));
        });
        return canonical;
    }

    @Override
    public void close() {
        loop.close();
    }
}
