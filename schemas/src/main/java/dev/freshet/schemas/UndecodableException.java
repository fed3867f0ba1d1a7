package dev.freshet.schemas;

import org.jspecify.annotations.Nullable;

/** Bytes that are not a record of the expected type in any schema that this version knows. */
public final class UndecodableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UndecodableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
