package dev.freshet.connectors.sync;

import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Keeps a source's groups current, apart from its scans, so that leaving a group never waits for a backfill. */
interface GroupSync extends AutoCloseable {
    /** @param onDemand whether a person or a webhook asks for it, so that nothing should be taken on trust */
    void request(boolean onDemand);

    /** As the source names it. */
    default void request(String group) {
        request(false);
    }

    /** A fetched item may name a new group, whose members should not have to wait for the next poll. */
    void notice(Readers readers);

    default void noticeInScan(Readers readers) {}

    default void listingsBegin() {}

    /** Every item has been listed since they began, so a group that none named is of no more use. */
    default void listingsEnded() {}

    /** The causes to list, by id. */
    default Map<String, String> problems() {
        return Map.of();
    }

    /** Whether an attempt has been made since the last request. */
    boolean isCurrent();

    @Override
    void close();

    static String prefixOf(SourceKey source) {
        return Readers.group(source.name() + "/");
    }

    /** The source's own among the readers. */
    static List<String> namedBy(Readers readers, SourceKey source) {
        String prefix = prefixOf(source);
        return readers.toRecord().getConditions().stream()
                .flatMap(List::stream)
                .filter(reader -> reader.startsWith(prefix))
                .toList();
    }

    static Set<String> canonical(Set<String> members) {
        return members.stream()
                .map(email -> email.strip().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }
}
