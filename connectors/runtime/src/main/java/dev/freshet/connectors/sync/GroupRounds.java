package dev.freshet.connectors.sync;

import dev.freshet.concurrent.Backoff;
import dev.freshet.concurrent.Loop;
import dev.freshet.concurrent.Resources;
import dev.freshet.connectors.http.Traffic;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.Parallel;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Mirrors the groups that a composite source's items name. Each is read and written on its own, so one that fails keeps
 * its last members and holds up no other. One that is new, or that a webhook names, does not wait for a round.
 */
final class GroupRounds implements GroupSync {
    private final SourceDefinition definition;
    private final CompositeSource source;
    private final Supplier<Optional<Ledger>> ledger;
    private final StatusReporter status;
    private final Traffic traffic;
    private final Runnable refreshed;
    private final String prefix;
    private final Backoff retries;
    private final Resources loops = new Resources();
    private final Loop rounds;
    private final Loop singles;

    private final Set<String> named = ConcurrentHashMap.newKeySet();
    private final Set<String> namedLately = ConcurrentHashMap.newKeySet();
    /** When each was asked for. */
    private final Map<String, Long> wanted = new ConcurrentHashMap<>();
    /** The number of the reading that last wrote each, since a round must not undo what a later reading found. */
    private final Map<String, Long> writtenBy = new HashMap<>();

    private final Map<String, String> refusals = new ConcurrentHashMap<>();
    private final Map<String, String> failures = new ConcurrentHashMap<>();
    private final AtomicLong clock = new AtomicLong();
    private final AtomicLong requests = new AtomicLong(1);
    private final AtomicBoolean demanded = new AtomicBoolean();
    private volatile long answered;
    private boolean restored;
    private Instant nextRound = Instant.EPOCH;

    GroupRounds(
            SourceDefinition definition,
            CompositeSource source,
            Supplier<Optional<Ledger>> ledger,
            StatusReporter status,
            Traffic traffic,
            Runnable refreshed) {
        this.definition = definition;
        this.source = source;
        this.ledger = ledger;
        this.status = status;
        this.traffic = traffic;
        this.refreshed = refreshed;
        this.prefix = GroupSync.prefixOf(definition.key());
        this.retries = new Backoff(Duration.ofSeconds(1), definition.pollInterval());
        this.rounds = loops.add(new Loop("groups-" + definition.key(), this::readAll));
        this.singles = loops.add(new Loop("group-" + definition.key(), this::readWanted));
        rounds.start();
        singles.start();
    }

    @Override
    public void request(boolean onDemand) {
        demanded.compareAndSet(false, onDemand);
        requests.incrementAndGet();
        rounds.wake();
    }

    @Override
    public void request(String group) {
        if (named.contains(group)) {
            wanted.put(group, clock.incrementAndGet());
            singles.wake();
        }
    }

    @Override
    public void notice(Readers readers) {
        for (String reader : GroupSync.namedBy(readers, definition.key())) {
            String group = reader.substring(prefix.length());
            namedLately.add(group);
            if (named.add(group)) {
                request(group);
            }
        }
    }

    @Override
    public void noticeInScan(Readers readers) {
        notice(readers);
    }

    @Override
    public void listingsBegin() {
        namedLately.clear();
    }

    @Override
    public void listingsEnded() {
        if (named.retainAll(namedLately)) {
            named.addAll(namedLately);
        }
    }

    @Override
    public Map<String, String> problems() {
        Map<String, String> problems = new TreeMap<>();
        failures.forEach((group, cause) -> problems.put(
                CompositeSource.problemId(group), "It cannot be read, and keeps its last members: " + cause));
        refusals.forEach((group, cause) -> problems.put(CompositeSource.problemId(group), cause));
        return problems;
    }

    @Override
    public boolean isCurrent() {
        return answered == requests.get() && wanted.isEmpty();
    }

    private Duration readAll() {
        long answering = requests.get();
        Optional<Ledger> current = ledger.get();
        if (current.isEmpty()) {
            // Opening the ledger makes a request.
            return definition.pollInterval();
        }
        if (!restored && definition.fixedReaders().isEmpty()) {
            current.get().groups().keySet().forEach(reader -> named.add(reader.substring(prefix.length())));
            restored = true;
        }
        Instant began = Instant.now();
        boolean whole = answering != answered || !began.isBefore(nextRound);
        try {
            if (whole) {
                nextRound = began.plus(definition.pollInterval());
                readRound(current.get(), began);
            } else {
                read(List.copyOf(failures.keySet()), CompositeSource.Refresh.NONE, current.get());
            }
            showFailures();
        } catch (IOException | RuntimeException e) {
            status.groupsFailed(
                    "Its groups cannot be read, so they keep their last members: " + ChangeDetector.describe(e));
            nextRound = Instant.now().plus(retries.next());
        } finally {
            answered = answering;
            refreshed.run();
        }
        Duration rest = Duration.between(Instant.now(), nextRound).plusMillis(1);
        return failures.isEmpty() ? rest : Collections.min(List.of(rest, retries.next()));
    }

    private void readRound(Ledger current, Instant began) throws IOException {
        long before = clock.get();
        Members members = read(
                List.copyOf(named),
                demanded.getAndSet(false) ? CompositeSource.Refresh.ALL : CompositeSource.Refresh.OLDEST,
                current);
        Map<String, Set<String>> unused = new HashMap<>();
        synchronized (this) {
            Set<String> read = members.known().keySet();
            Predicate<String> obsolete = group ->
                    !read.contains(group) && !named.contains(group) && writtenBy.getOrDefault(group, 0L) <= before;
            refusals.keySet().removeIf(obsolete);
            failures.keySet().removeIf(obsolete);
            // The groups within one that fails were not reached.
            current.groups().keySet().stream()
                    .filter(reader -> failures.isEmpty() && obsolete.test(reader.substring(prefix.length())))
                    .forEach(reader -> unused.put(reader, Set.of()));
            current.commitGroups(unused);
        }
        if (failures.isEmpty()) {
            retries.reset();
            status.groupsRead(members.oldestCached().filter(began::isAfter).orElse(began));
        }
    }

    private Duration readWanted() {
        Optional<Ledger> current = ledger.get();
        Map<String, Long> asked = Map.copyOf(wanted);
        if (asked.isEmpty() || current.isEmpty()) {
            return asked.isEmpty() ? Duration.ofDays(1) : Duration.ofMillis(100);
        }
        try {
            read(asked.keySet(), CompositeSource.Refresh.NONE, current.get());
            showFailures();
            if (!failures.isEmpty()) {
                rounds.wake();
            }
        } catch (IOException | RuntimeException e) {
            request(false);
        } finally {
            asked.forEach(wanted::remove);
            refreshed.run();
        }
        return Duration.ZERO;
    }

    private void showFailures() {
        status.groupsFailed(new TreeMap<>(failures)
                .entrySet().stream()
                        .findFirst()
                        .map(first -> "%d of its groups cannot be read, and keep their last members. %s: %s"
                                .formatted(failures.size(), first.getKey(), first.getValue()))
                        .orElse(null));
    }

    private Members read(Collection<String> groups, CompositeSource.Refresh refresh, Ledger current)
            throws IOException {
        traffic.enrol(false);
        long reading = clock.incrementAndGet();
        Members members = source.members(refresh);
        members.fallBackOn(group -> current.groups().getOrDefault(prefix + group, Set.of()));
        Parallel.forEach(groups, group -> write(Map.of(group, members.of(group)), members, reading, current));
        // The groups within them are kept too, for the day that one of those fails.
        write(members.known(), members, reading, current);
        members.known().keySet().forEach(group -> {
            refusals.remove(group);
            failures.remove(group);
        });
        refusals.putAll(members.refusals());
        failures.putAll(members.failures());
        return members;
    }

    private void write(Map<String, Set<String>> groups, Members members, long reading, Ledger current)
            throws IOException {
        Map<String, Set<String>> read = new HashMap<>();
        Set<String> failed = members.failedGroups();
        groups.forEach((group, people) -> {
            if (!failed.contains(group)) {
                read.put(group, GroupSync.canonical(people));
            }
        });
        if (read.entrySet().stream()
                .anyMatch(group -> !group.getValue()
                        .containsAll(current.groups().getOrDefault(prefix + group.getKey(), Set.of())))) {
            // Some services answer an expired token with empty lists.
            source.authenticate();
        }
        synchronized (this) {
            read.keySet().removeIf(group -> writtenBy.merge(group, reading, Math::max) != reading);
            current.commitGroups(read.entrySet().stream()
                    .collect(Collectors.toMap(group -> prefix + group.getKey(), Map.Entry::getValue)));
        }
    }

    @Override
    public void close() {
        loops.close();
    }
}
