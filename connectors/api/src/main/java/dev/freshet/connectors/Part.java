package dev.freshet.connectors;

import java.io.IOException;

/**
 * A piece of a source that is read, fails and resumes on its own, such as a project or a library. Its polls run one at a
 * time, and so do its listings, but a poll may run during a listing. Each has a checkpoint of its own.
 */
public interface Part {
    /** Never changes while the part exists. */
    String id();

    /** What its failure is listed under. It must be no item's id. */
    String name();

    /**
     * Reports what changed since the checkpoint, and saves a new one. Without a checkpoint it only saves one: that is
     * before the first listing, so no change falls between the two. Content is loaded on other threads.
     */
    default void poll(Scan scan) throws IOException {}

    /**
     * Offers every item. If it fails or the process stops, the next call gets the last checkpoint that it saved. Once
     * it returns, the part's documents that were not offered are fetched, and deleted if gone.
     */
    default void list(Scan scan) throws IOException {}

    /**
     * 1 to be polled every time, 3 for every third time, as a quota may demand, and 0 for never. A part that has
     * changed lately, or that a webhook names, does not wait for its turn.
     */
    default int pollEvery() {
        return 1;
    }

    /** False for one that only polls. */
    default boolean isListed() {
        return true;
    }

    /** Whether its polls see every change of readers. If not, they are confirmed only by its listings. */
    default boolean pollsSeeReaders() {
        return true;
    }

    /** Whether an id shows that its item is this part's. Otherwise that is known once a listing has offered it. */
    default boolean holds(String itemId) {
        return false;
    }
}
