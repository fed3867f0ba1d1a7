package dev.freshet.connectors;

import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A place where documents live. It only says what is there. The runtime works out what changed, publishes it, keeps
 * the checkpoint, retries, and lists what failed.
 *
 * <p>The runtime calls {@link #watch} once, then {@link #scan} again and again on one thread: a full scan first, and
 * then as often as configured. It calls {@link #fetch} on other threads, also during a scan, and sees to it that an
 * older reading never replaces a newer one. Stopping interrupts those threads, and then calls {@link #close}.
 *
 * <p>An exception from {@code scan}, or a {@link SourceUnavailableException} from anywhere, shows the source as failing.
 * Nothing is deleted because of it, and the scan is tried again later from the last saved checkpoint.
 */
public interface Source extends AutoCloseable {
    /** Reports what changed since the checkpoint or, in a full scan, every item. Reporting too much does no harm. */
    void scan(Scan scan) throws IOException;

    /**
     * Reads one item as it is now.
     *
     * @return empty only if the item is known to be gone, which deletes its document. In doubt, throw.
     */
    Optional<Item> fetch(String id) throws IOException;

    /**
     * The members of every group that any item's readers name, by {@link SourceContext#group}, as e-mail addresses. A group
     * that is left out loses its members. It is called on a thread of its own, as often as the source is polled and after a
     * scan that changed something, so that leaving a group never waits for a backfill.
     */
    default Map<String, Set<String>> groups() throws IOException {
        return Map.of();
    }

    /** Names the accounts that may read something, and find nothing because their address is hidden. Must not block. */
    default List<String> accountsWithoutAddress() {
        return List.of();
    }

    /** Asks whether the service answers at all. If it does, a 503 for one item is that item's failure and no outage. */
    default boolean isAnswering() {
        return false;
    }

    /** Tries the credentials and each right that syncing needs, changing nothing. It may be the only call made. */
    default List<Check> check() throws IOException {
        return List.of();
    }

    /** Called before {@link #watch} and before {@link #release}, but not before {@link #check}. Must not block. */
    default void join(Installation installation) {}

    /** Gives up what syncing made outside Freshet, once the source is removed. It may be called more than once. */
    default void release() throws IOException {}

    /** An item's readers, if a setting narrower than the source's {@code readers} fixes them. Must not block. */
    default Optional<Readers> fixedReadersOf(String id) {
        return Optional.empty();
    }

    /** Starts telling the runtime of changes as they happen, if the source can. Must not block. */
    default void watch(Hints hints) {}

    /**
     * Whether a listing with no items at all is to be believed. An expired token or a lost mount often looks like one,
     * so by default it fails the scan.
     */
    default boolean isTrulyEmpty() throws IOException {
        return false;
    }

    @Override
    default void close() {}
}
