package dev.freshet.query.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.query.error.Refusal;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.time.Duration;

/** Limits each person, over all their tokens and every door, in this process. Admins have no limit. Thread-safe. */
public final class RateLimit {
    private final int perMinute;

    /** A bucket that has rested for a minute is full, and so as good as a new one. */
    private final Cache<String, Bucket> buckets =
            Caffeine.newBuilder().expireAfterAccess(Duration.ofMinutes(1)).build();

    public RateLimit(int perMinute) {
        this.perMinute = perMinute;
    }

    public void admit(Caller caller) {
        if (caller.admin()) {
            return;
        }
        ConsumptionProbe probe = buckets.get(
                        caller.user(),
                        user -> Bucket.builder()
                                .addLimit(limit ->
                                        limit.capacity(perMinute).refillGreedy(perMinute, Duration.ofMinutes(1)))
                                .build())
                .tryConsumeAndReturnRemaining(1);
        if (!probe.isConsumed()) {
            throw Refusal.tooMany(
                    "The limit is " + perMinute + " requests a minute",
                    Duration.ofNanos(probe.getNanosToWaitForRefill()));
        }
    }
}
