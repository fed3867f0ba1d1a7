package dev.freshet.connectors.remote;

import java.io.IOException;

/** The token is good, but the service will not tell it something. Unlike an outage, this is an answer: deny. */
public final class RefusedException extends IOException {
    private static final long serialVersionUID = 1L;

    public RefusedException(String message) {
        super(message);
    }
}
