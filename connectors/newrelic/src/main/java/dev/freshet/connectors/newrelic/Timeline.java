package dev.freshet.connectors.newrelic;

import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;

/** The deployments of some entities, each from some time on. Not thread-safe. */
final class Timeline {
    private final Account account;
    private final Map<String, Instant> knownFrom = new HashMap<>();
    private final Map<String, NavigableSet<Deployment>> byEntity = new HashMap<>();

    Timeline(Account account) {
        this.account = account;
    }

    /**
     * Makes it current for these entities and for those of these alerts, and drops the others.
     *
     * @param start from when the entities' deployments are wanted
     * @param recent no marker that has come since the last update is dated before this
     * @return the deployments that were read
     */
    Set<Deployment> update(Set<String> guids, Instant start, Collection<Alert> alerts, Instant recent)
            throws IOException {
        Map<String, Instant> wanted = new TreeMap<>();
        guids.forEach(guid -> wanted.put(guid, start));
        alerts.forEach(alert -> alert.guids()
                .forEach(guid ->
                        wanted.merge(guid, alert.lookbackStart(), BinaryOperator.minBy(Comparator.naturalOrder()))));
        Map<String, Instant> unknown = new TreeMap<>(wanted);
        unknown.entrySet()
                .removeIf(want -> !want.getValue().isBefore(knownFrom.getOrDefault(want.getKey(), Instant.MAX)));
        List<String> known = wanted.keySet().stream()
                .filter(guid -> !unknown.containsKey(guid))
                .toList();

        Set<Deployment> read = account.deployments(known, Window.since(recent));
        if (!unknown.isEmpty()) {
            // A window may not hold its own start.
            Instant earliest = Collections.min(unknown.values()).minusSeconds(1);
            read.addAll(account.deployments(unknown.keySet(), Window.since(earliest)));
            unknown.keySet().forEach(guid -> knownFrom.put(guid, earliest));
        }
        knownFrom.keySet().retainAll(wanted.keySet());
        byEntity.keySet().retainAll(wanted.keySet());
        for (Deployment deployment : read) {
            NavigableSet<Deployment> all =
                    byEntity.computeIfAbsent(deployment.guid(), guid -> new TreeSet<>(Deployment.IN_TIME));
            // The newer reading may have its entity's new name.
            all.remove(deployment);
            all.add(deployment);
        }
        return read;
    }

    /** The last deployment of each of the alert's entities before it opened, latest first. */
    List<Deployment> before(Alert alert) {
        return alert.guids().stream()
                .flatMap(guid -> byEntity.getOrDefault(guid, Collections.emptyNavigableSet()).descendingSet().stream()
                        .filter(deployment -> !deployment.at().isAfter(alert.openedAt()))
                        .findFirst()
                        .stream())
                .filter(deployment -> !deployment.at().isBefore(alert.lookbackStart()))
                .sorted(Deployment.IN_TIME.reversed())
                .toList();
    }
}
