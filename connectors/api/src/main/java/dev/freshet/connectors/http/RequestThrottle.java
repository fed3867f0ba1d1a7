package dev.freshet.connectors.http;

import dev.freshet.connectors.SourceUnavailableException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Holds back all of a client's calls while its server wants a pause, and spaces them otherwise. Thread-safe. */
final class RequestThrottle {
    /** A server's mistake must not stop a source for good. */
    private static final Duration LONGEST_PAUSE = Duration.ofDays(1);

    /** A shorter wait is no news. */
    private static final Duration NOTABLE_WAIT = Duration.ofSeconds(3);

    /** The share of a quota that listings and first loads leave to polls and webhooks. */
    private static final double RESERVE = 0.3;

    private final Origin origin;
    private final Duration longestWait;
    private long opensAt = System.nanoTime();
    private long reserveEndsAt = opensAt;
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

    synchronized void noteQuota(Response response) {
        Quota.of(response).ifPresent(quota -> {
            boolean scarce = quota.remaining() < RESERVE * quota.limit();
            Duration left = Collections.min(List.of(quota.untilReset(), longestWait));
            reserveEndsAt = System.nanoTime() + (scarce ? left.toNanos() : 0);
            if (!scarce) {
                notifyAll();
            }
        });
    }

    synchronized void pass(Traffic.Caller caller) throws SourceUnavailableException, InterruptedException {
        try {
            while (true) {
                long paused = opensAt - System.nanoTime();
                long left = caller.background ? Math.max(paused, reserveEndsAt - System.nanoTime()) : paused;
                if (left <= 0) {
                    break;
                }
                if (paused > longestWait.toNanos()) {
                    throw new SourceUnavailableException(describePause(paused));
                }
                if (left > NOTABLE_WAIT.plus(spacing).toNanos()) {
                    caller.beginWait(
                            paused > NOTABLE_WAIT.toNanos()
                                    ? new Traffic.Wait(describePause(paused), true)
                                    : new Traffic.Wait(
                                            "Listings wait until %s, to leave the rest of the quota of %s to polls"
                                                    .formatted(timeAfter(left), origin),
                                            false));
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } finally {
            caller.endWait();
        }
        pause(spacing);
    }

    private String describePause(long nanos) {
        return "%s allows no more requests until %s, because of its rate limit or quota"
                .formatted(origin, timeAfter(nanos));
    }

    private static Instant timeAfter(long nanos) {
        return Instant.now().plusNanos(nanos).truncatedTo(ChronoUnit.SECONDS);
    }
}
