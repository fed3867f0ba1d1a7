package dev.freshet.kafka.progress;

/**
 * How much bulk work one partition is given at once. It follows the time that the last slice took to drain, which is
 * about what a live change waits behind it. Thread-safe.
 */
final class Window {
    private static final double TARGET_MILLIS = 150;

    /** On a slow link even an empty slice takes longer than the target, and shrinking it would gain nothing. */
    private static final double LONGEST_TARGET_MILLIS = 400;

    private static final double ABOVE_FASTEST = 1.5;

    private final int smallest;
    private final int largest;
    private double size;
    private double fastestMillis = Double.MAX_VALUE;
    private int load;
    private long sentAt;
    private boolean seenBusy;

    Window(int smallest, int first, int largest) {
        this.largest = largest;
        this.smallest = smallest;
        this.size = first;
    }

    synchronized int size() {
        return (int) size;
    }

    synchronized void sent(int amount, long nanos) {
        load = amount;
        sentAt = nanos;
        seenBusy = false;
    }

    synchronized void observe(boolean drained, long nanos) {
        if (load == 0 || !drained) {
            seenBusy = true;
            return;
        }
        double millis = Math.max(1, (nanos - sentAt) / 1e6);
        if (seenBusy) {
            // It creeps up, so that one lucky slice is forgotten.
            fastestMillis = Math.min(millis, Math.min(fastestMillis, LONGEST_TARGET_MILLIS) * 1.002);
        }
        double target = Math.max(TARGET_MILLIS, Math.min(LONGEST_TARGET_MILLIS, ABOVE_FASTEST * fastestMillis));
        // A writer that came back late does not know how long it took, and a small slice says little of a full one.
        if (millis > target ? seenBusy : 2 * load >= size) {
            size = Math.max(
                    smallest, Math.min(largest, size * Math.max(0.5, Math.min(1.5, Math.sqrt(target / millis)))));
        }
        load = 0;
    }
}
