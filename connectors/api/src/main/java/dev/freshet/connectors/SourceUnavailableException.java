package dev.freshet.connectors;

import java.io.IOException;

/** The source as a whole cannot be read now, so there is no point in trying its other items. */
public final class SourceUnavailableException extends IOException {
    private static final long serialVersionUID = 1L;

    public SourceUnavailableException(String message) {
        super(message);
    }
}
