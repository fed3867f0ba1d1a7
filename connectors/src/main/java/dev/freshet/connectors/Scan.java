package dev.freshet.connectors;

import java.io.IOException;
import java.util.Optional;

/** One pass over a source. For the scanning thread only. Any call may wait while the pipeline is busy. */
public interface Scan {
    /** The last one that was saved, by this process or an earlier one. */
    Optional<String> checkpoint();

    /** Whether every item is wanted, so that deletions and changed readers are found. */
    boolean isFull();

    /** The item's content is loaded only if its version or its readers have changed. */
    void offer(Item item) throws IOException;

    /** For a source that reports deletions itself. */
    void delete(String id);

    /** Commits the position together with all that was reported before it. It is saved when this returns. */
    void saveCheckpoint(String position);

    /** Says that this scan has offered every item. Documents that it did not offer are fetched, and deleted if gone. */
    void listedEverything() throws IOException;
}
