package dev.freshet.connectors.http;

import java.time.Duration;

/**
 * How patient a client is.
 *
 * @param timeout for one whole answer, from connecting to its last byte
 * @param attempts how often a call that fails is made in all
 * @param firstPause before the second attempt. Later pauses double.
 * @param longestWait for a throttled call. A server that asks for more makes the source fail until then.
 */
public record HttpLimits(Duration timeout, int attempts, Duration firstPause, Duration longestWait) {
    /** It waits out an hourly quota, because a listing that started again might never get further. */
    public static final HttpLimits DEFAULT =
            new HttpLimits(Duration.ofMinutes(1), 4, Duration.ofSeconds(1), Duration.ofMinutes(65));
}
