package dev.freshet.kafka.progress;

import java.time.Duration;

/**
 * How much bulk work one partition is given at once. It follows the time that a slice takes to drain, which is about what
 * a live change waits behind it. Thread-safe.
 *
 * <p>Part of that time is the round trip, which no smaller slice would shorten. So now and then one slice is as small as
 * can be, to measure it, and the others may take a little longer than that one.
 */
final class Window {
    private static final double LEAST_TARGET_MILLIS = 150;
    private static final double TIMES_ROUND_TRIP = 1.25;
    private static final double PLUS_MILLIS = 50;
    private static final long PROBE_INTERVAL_NANOS = Duration.ofSeconds(4).toNanos();

    private final int smallest;
    private final int largest;
    private double size;
    private double roundTripMillis;
    private long probeInterval = Long.MIN_VALUE;
    private boolean nextIsProbe;

    // Of the slice that is draining.
    private int load;
    private long sentAt;
    private boolean isProbe;
    private boolean seenBusy;

    Window(int smallest, int first, int largest) {
        this.smallest = smallest;
        this.largest = largest;
        this.size = first;
    }

    synchronized int size() {
        return (int) size;
    }

    synchronized int nextSlice() {
        return nextIsProbe ? smallest : size();
    }

    synchronized void sent(int amount, long nanos) {
        if (amount == 0) {
            return;
        }
        load = amount;
        sentAt = nanos;
        seenBusy = false;
        isProbe = nextIsProbe || size() <= smallest;
        // By the clock, so that all partitions probe with the same slice.
        nextIsProbe = Math.floorDiv(nanos, PROBE_INTERVAL_NANOS) != probeInterval;
        probeInterval = Math.floorDiv(nanos, PROBE_INTERVAL_NANOS);
    }

    synchronized void observe(boolean drained, long nanos) {
        if (load == 0 || !drained) {
            seenBusy = true;
            return;
        }
        double millis = Math.max(1, (nanos - sentAt) / 1e6);
        // A writer that came back late knows only that it took no longer than this.
        if (isProbe && (seenBusy || millis < roundTripMillis)) {
            roundTripMillis += (millis - roundTripMillis) * (millis < roundTripMillis ? 0.6 : 0.3);
        }
        double target = Math.max(LEAST_TARGET_MILLIS, TIMES_ROUND_TRIP * roundTripMillis + PLUS_MILLIS);
        // A small slice says little of a full one.
        if (2 * load >= size && (seenBusy || millis < target)) {
            double factor = Math.max(0.5, Math.min(1.5, Math.sqrt(target / millis)));
            size = Math.max(smallest, Math.min(largest, size * factor));
        }
        load = 0;
    }
}
