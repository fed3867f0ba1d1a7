package dev.freshet.concurrent;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Pauses that double up to a ceiling, with jitter so that many clients do not return at once. Not thread-safe. */
public final class Backoff {
    private final Duration first;
    private final Duration ceiling;
    private long millis;

    public Backoff(Duration first, Duration ceiling) {
        this.first = first;
        this.ceiling = ceiling;
    }

    public Duration next() {
        millis = Math.min(ceiling.toMillis(), Math.max(first.toMillis(), millis * 2));
        return Duration.ofMillis(millis - ThreadLocalRandom.current().nextLong(millis / 4 + 1));
    }

    public void reset() {
        millis = 0;
    }
}
