package dev.freshet.query.error;

import java.time.Duration;

/** A request that is understood and will not be carried out. Every door words it in its own protocol. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Reason {
        UNAUTHENTICATED,
        FORBIDDEN,
        NOT_FOUND,
        CONFLICT,
        UNREADABLE,
        TOO_MANY,
        UNAVAILABLE
    }

    private final Reason reason;
    private final Duration retryAfter;

    public Refusal(Reason reason, String message) {
        this(reason, message, Duration.ZERO);
    }

    private Refusal(Reason reason, String message, Duration retryAfter) {
        super(message, null, false, false);
        this.reason = reason;
        this.retryAfter = retryAfter;
    }

    public static Refusal tooMany(String message, Duration retryAfter) {
        return new Refusal(Reason.TOO_MANY, message, retryAfter);
    }

    public Duration retryAfter() {
        return retryAfter;
    }

    public Reason reason() {
        return reason;
    }
}
