package dev.freshet.connectors;

import java.io.IOException;

/** This version of an item cannot be indexed, however often it is tried. The message says why, and quotes none of it. */
public final class UnreadableException extends IOException {
    private static final long serialVersionUID = 1L;

    private enum Kind {
        DAMAGED,
        UNUSABLE,
        SKIPPED
    }

    private final Kind kind;

    private UnreadableException(String cause, Kind kind) {
        super(cause);
        this.kind = kind;
    }

    /** It may have been caught half-written, so its last good version stays. */
    public static UnreadableException damaged(String cause) {
        return new UnreadableException(cause, Kind.DAMAGED);
    }

    /** It is whole, but empty, encrypted or too large. Its owner has replaced the old text, so that is withdrawn. */
    public static UnreadableException unusable(String cause) {
        return new UnreadableException(cause, Kind.UNUSABLE);
    }

    /** It turned out to be something that is left out on purpose: see {@link Item#skipped}. */
    public static UnreadableException skipped(String reason) {
        return new UnreadableException(reason, Kind.SKIPPED);
    }

    public boolean keepsLastVersion() {
        return kind == Kind.DAMAGED;
    }

    public boolean isSkipped() {
        return kind == Kind.SKIPPED;
    }
}
