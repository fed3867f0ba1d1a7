package dev.freshet.models;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A failed embedding call. Its message holds neither secrets nor the text that was sent. */
public final class EmbeddingException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Kind {
        /** Some passage of the call will never be accepted. */
        REJECTED,
        /** The same call may succeed later. */
        UNAVAILABLE,
        /** No call will succeed until someone acts: a wrong key, model name or dimension. */
        MISCONFIGURED
    }

    private final Kind kind;
    private final @Nullable Duration retryAfter;
    private int unexpectedSize;

    public EmbeddingException(Kind kind, String message) {
        this(kind, message, null);
    }

    public EmbeddingException(Kind kind, String message, @Nullable Duration retryAfter) {
        super(message);
        this.kind = kind;
        this.retryAfter = retryAfter;
    }

    /** The provider gave vectors of another size than it did before. */
    static EmbeddingException ofSize(int size, String message) {
        EmbeddingException error = new EmbeddingException(Kind.MISCONFIGURED, message);
        error.unexpectedSize = size;
        return error;
    }

    public OptionalInt unexpectedSize() {
        return unexpectedSize == 0 ? OptionalInt.empty() : OptionalInt.of(unexpectedSize);
    }

    public Kind kind() {
        return kind;
    }

    /** How long the provider asked us to wait. */
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }
}
