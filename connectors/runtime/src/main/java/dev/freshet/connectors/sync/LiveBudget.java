package dev.freshet.connectors.sync;

import io.github.bucket4j.Bucket;
import java.time.Duration;

/**
 * Tells live changes from bulk by their rate, since a source cannot: a folder reports a copied archive just as it does
 * one edit. Thread-safe.
 */
final class LiveBudget {
    private final Bucket bucket = Bucket.builder()
            .addLimit(limit -> limit.capacity(40).refillGreedy(20, Duration.ofSeconds(1)))
            .build();

    boolean admits(int changes) {
        return changes == 0 || bucket.tryConsume(changes);
    }
}
