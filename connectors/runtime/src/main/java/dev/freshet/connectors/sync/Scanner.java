package dev.freshet.connectors.sync;

import java.time.Duration;

/** Decides when a source is scanned, and scans it. Thread-safe. */
interface Scanner extends AutoCloseable {
    /** @param onDemand whether a person or a webhook asks for it */
    void request(boolean full, boolean onDemand);

    void request(String part, boolean full, boolean onDemand);

    /** Does or starts what is due, and says when to ask again. For one thread only. */
    Duration advance(Ledger ledger);

    /** Takes an item whose fetch met an outage, to be fetched again when that may be over. */
    void park(String id);

    /** Whether every request has been answered, and nothing that it has found is yet to be written. */
    boolean isQuiet();

    @Override
    void close();
}
