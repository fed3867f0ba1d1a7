package dev.freshet.connectors;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** One pass over a source. For the scanning thread only. Any call may wait while the pipeline is busy. */
public interface Scan {
    /** The last one that was saved, by this process or an earlier one. */
    Optional<String> checkpoint();

    /** Whether every item is wanted, so that deletions and changed readers are found. */
    boolean isFull();

    /** Whether {@code freshet sync} or a webhook asked for it. If it is full too, nothing should be taken on trust. */
    boolean isOnDemand();

    /**
     * Whether a poll has been asked for, or has fallen due, since this scan began or last said so. A source whose webhooks
     * name no item can then look for changes in the middle of a long listing, and pass them on as {@link Hints}.
     */
    boolean takePollRequest();

    /** Ids that have been committed, for a source that finds its deletions without listing everything. */
    List<String> knownIds(Predicate<String> wanted);

    /** The committed ids of the {@link Part} that is being scanned. */
    default List<String> knownIdsOfPart() {
        return knownIds(id -> true);
    }

    /** The item's content is loaded only if its version has changed. New readers are published without it. */
    void offer(Item item) throws IOException;

    /** For a source that reports deletions itself. */
    void delete(String id);

    /** Commits the position together with all that was reported before it. It is saved when this returns. */
    void saveCheckpoint(String position);

    /** Says that this scan has offered every item. Documents that it did not offer are fetched, and deleted if gone. */
    void listedEverything() throws IOException;
}
