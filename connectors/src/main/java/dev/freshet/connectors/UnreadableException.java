package dev.freshet.connectors;

import java.io.IOException;

/** This version of an item cannot be indexed, however often it is tried. The message says why, and quotes none of it. */
public final class UnreadableException extends IOException {
    private static final long serialVersionUID = 1L;

    private final boolean keepsLastVersion;

    private UnreadableException(String cause, boolean keepsLastVersion) {
        super(cause);
        this.keepsLastVersion = keepsLastVersion;
    }

    /** It may have been caught half-written, so its last good version stays. */
    public static UnreadableException damaged(String cause) {
        return new UnreadableException(cause, true);
    }

    /** It is whole, but empty, encrypted or too large. Its owner has replaced the old text, so that is withdrawn. */
    public static UnreadableException unusable(String cause) {
        return new UnreadableException(cause, false);
    }

    public boolean keepsLastVersion() {
        return keepsLastVersion;
    }
}
