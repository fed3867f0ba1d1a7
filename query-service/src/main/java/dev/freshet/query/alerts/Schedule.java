package dev.freshet.query.alerts;

import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.table.ScheduledClaims;
import dev.freshet.query.runtime.Readiness;
import java.time.Duration;
import java.time.Instant;

/** Does a duty once in each period, in one of the processes that have it. Periods count from a Monday, 00:00 UTC. */
public final class Schedule {
    private static final Instant A_MONDAY = Instant.parse("1970-01-05T00:00:00Z");
    private static final Duration UNTIL_READY = Duration.ofSeconds(1);

    private Schedule() {}

    /** A period is not claimed before the index can be read, or its duty would be lost to a restart. */
    public static Loop every(Duration period, String duty, ScheduledClaims duties, Readiness readiness, Runnable work) {
        return new Loop(duty, () -> {
                    if (!readiness.isReady()) {
                        return UNTIL_READY;
                    }
                    Instant start = startOf(period);
                    if (duties.claim(duty, start)) {
                        work.run();
                    }
                    return Duration.between(Instant.now(), start.plus(period)).plusMillis(1);
                })
                .start();
    }

    static Instant startOf(Duration period) {
        return A_MONDAY.plus(
                period.multipliedBy(Duration.between(A_MONDAY, Instant.now()).dividedBy(period)));
    }
}
