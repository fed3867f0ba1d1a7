package dev.freshet.connectors.sync;

import dev.freshet.concurrent.Backoff;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One recurring piece of work, such as a part's polls: whether it is due, and how it last ended. Not thread-safe. */
final class Task {
    private final Backoff retries;
    private Instant due = Instant.MAX;
    private boolean requested;
    private boolean demanded;
    private boolean running;
    private boolean answering;
    private boolean answeringDemand;
    private Instant began = Instant.EPOCH;
    private Instant lastEndedBegan = Instant.EPOCH;
    private @Nullable String error;

    Task(Duration longestPause) {
        this.retries = new Backoff(Duration.ofSeconds(1), longestPause);
    }

    /** Someone waits for it. */
    void request(boolean onDemand) {
        requested = true;
        demanded |= onDemand;
    }

    void schedule(Instant time) {
        due = Collections.min(List.of(due, time));
    }

    void reschedule(Instant time) {
        due = time;
    }

    boolean isReady(Instant now) {
        return !running && (requested || !now.isBefore(due));
    }

    boolean isRequested() {
        return requested;
    }

    boolean isAwaited() {
        return requested || answering;
    }

    boolean isRunning() {
        return running;
    }

    /** Gives true if it is on demand. */
    boolean begin() {
        running = true;
        answering = requested;
        answeringDemand = demanded;
        requested = false;
        demanded = false;
        due = Instant.MAX;
        began = Instant.now();
        return answeringDemand;
    }

    Instant began() {
        return began;
    }

    /** Whether a run that began at that time or later has ended, well or not. */
    boolean hasRunSince(Instant time) {
        return !lastEndedBegan.isBefore(time);
    }

    /** @param cause null if it succeeded. Otherwise it is tried again after a growing pause. */
    void end(@Nullable String cause) {
        running = false;
        answering = false;
        lastEndedBegan = began;
        error = cause;
        if (cause == null) {
            retries.reset();
        } else {
            schedule(Instant.now().plus(retries.next()));
        }
    }

    /** For a request that cannot be answered now. The work stays due. */
    void postpone() {
        if (requested) {
            requested = false;
            due = Instant.EPOCH;
        }
    }

    Optional<String> error() {
        return Optional.ofNullable(error);
    }
}
