package dev.freshet.embedder;

import java.time.Duration;

/**
 * How long a backfill's vectors wait for company: about as long as the model takes to make one slice of them. Sooner
 * wastes transactions, each of which costs as much as an embedding. Later lets a quick model pile up what a live change
 * must then wait behind.
 */
final class VectorLinger {
    static final int SLICE = 128;
    static final Duration SHORTEST = Duration.ofMillis(40);

    private static final long PATIENT_MILLIS = 3000;
    private static final long IMPATIENT_MILLIS = 500;

    private long millis = SHORTEST.toMillis();
    private long lastEmbedded;
    private long lastMillis;

    /** @param embedded how many vectors the whole process has made so far */
    void adapt(long embedded, long nowMillis) {
        long forSlice = (nowMillis - lastMillis) * SLICE / Math.max(1, embedded - lastEmbedded);
        // It grows by steps, since a lull says little about the model.
        millis = Math.max(SHORTEST.toMillis(), Math.min(forSlice, Math.min(2 * millis, PATIENT_MILLIS)));
        lastEmbedded = embedded;
        lastMillis = nowMillis;
    }

    void reset() {
        millis = SHORTEST.toMillis();
    }

    /** @param patient whether there is such a long way to go that nobody is waiting for the next few */
    Duration time(boolean patient) {
        return Duration.ofMillis(patient ? millis : Math.min(millis, IMPATIENT_MILLIS));
    }
}
