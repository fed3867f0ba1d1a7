package dev.freshet.connectors;

import java.io.IOException;

/** The source as a whole cannot be read now, so there is no point in trying its other items. */
public final class SourceUnavailableException extends IOException {
    private static final long serialVersionUID = 1L;

    private final boolean suspected;

    public SourceUnavailableException(String message) {
        this(message, false);
    }

    private SourceUnavailableException(String message, boolean suspected) {
        super(message);
        this.suspected = suspected;
    }

    /** For what looks like an outage, such as a 503, and may yet concern only what was asked for. */
    public static SourceUnavailableException suspected(String message) {
        return new SourceUnavailableException(message, true);
    }

    public boolean isOnlySuspected() {
        return suspected;
    }
}
