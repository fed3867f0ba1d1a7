package dev.freshet.connectors.sync;

/**
 * Tells live changes from bulk by their rate, since a source cannot: a folder reports a copied archive just as it does
 * one edit. Thread-safe.
 */
final class LiveBudget {
    private static final double BURST = 40;
    private static final double PER_SECOND = 20;

    private double tokens = BURST;
    private long refilledAt = System.nanoTime();

    synchronized boolean admits(int changes) {
        long now = System.nanoTime();
        tokens = Math.min(BURST, tokens + (now - refilledAt) / 1e9 * PER_SECOND);
        refilledAt = now;
        if (tokens < changes) {
            return false;
        }
        tokens -= changes;
        return true;
    }
}
