package dev.freshet.connectors.sync;

import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceUnavailableException;
import java.time.Duration;

/** Tells an outage from a 503 for one item, by asking whether the service answers at all. Thread-safe. */
final class Outages {
    private static final long TRUSTED_NANOS = Duration.ofSeconds(1).toNanos();

    private final Source source;
    private volatile long answeredAt = System.nanoTime() - TRUSTED_NANOS;

    Outages(Source source) {
        this.source = source;
    }

    /** Throws it if it is one. */
    void confirm(SourceUnavailableException outage) throws SourceUnavailableException {
        if (!outage.isOnlySuspected()) {
            throw outage;
        }
        if (System.nanoTime() - answeredAt >= TRUSTED_NANOS) {
            if (!source.isAnswering()) {
                throw outage;
            }
            answeredAt = System.nanoTime();
        }
    }
}
