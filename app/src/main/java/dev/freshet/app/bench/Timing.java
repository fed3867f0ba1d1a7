package dev.freshet.app.bench;

import dev.freshet.app.client.Api;
import dev.freshet.backbone.concurrent.Threads;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Times how long a condition takes to come true. */
final class Timing {
    private Timing() {}

    /** From before the action until the end of the first look that sees its effect. */
    static Duration of(Runnable action, Duration betweenLooks, BooleanSupplier done) {
        long began = System.nanoTime();
        action.run();
        while (!done.getAsBoolean()) {
            Threads.pause(betweenLooks);
        }
        return Duration.ofNanos(System.nanoTime() - began);
    }

    static Duration untilIdle(Api api, Runnable action) {
        return of(
                action,
                Duration.ofMillis(100),
                () -> api.get("status").path("idle").asBoolean());
    }
}
