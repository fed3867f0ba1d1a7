package dev.freshet.index;

import org.jspecify.annotations.Nullable;

/** The index cannot be reached or written just now. */
public final class IndexUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public IndexUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
