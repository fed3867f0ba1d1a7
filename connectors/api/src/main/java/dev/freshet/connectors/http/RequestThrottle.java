package dev.freshet.connectors.http;

import dev.freshet.connectors.SourceUnavailableException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;

/** Holds back all of a client's calls while its server wants a pause, and spaces them otherwise. Thread-safe. */
final class RequestThrottle {
    /** A server's mistake must not stop a source for good. */
    private static final Duration LONGEST_PAUSE = Duration.ofDays(1);

    private final Origin origin;
    private final Duration longestWait;
    private long opensAt = System.nanoTime();
    private Duration spacing = Duration.ZERO;

    RequestThrottle(Origin origin, Duration longestWait) {
        this.origin = origin;
        this.longestWait = longestWait;
    }

    synchronized void space(Duration spacing) {
        this.spacing = spacing;
    }

    synchronized void pause(Duration time) {
        long end = System.nanoTime() + (time.compareTo(LONGEST_PAUSE) > 0 ? LONGEST_PAUSE : time).toNanos();
        if (end - opensAt > 0) {
            opensAt = end;
        }
    }

    synchronized void pass() throws SourceUnavailableException, InterruptedException {
        for (long left = opensAt - System.nanoTime(); left > 0; left = opensAt - System.nanoTime()) {
            if (left > longestWait.toNanos()) {
                throw new SourceUnavailableException("%s allows no more requests until %s"
                        .formatted(origin, Instant.now().plusNanos(left).truncatedTo(ChronoUnit.MINUTES)));
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        pause(spacing);
    }
}
