package dev.freshet.connectors.http;

import java.io.IOException;

/** One request was refused or failed. It says nothing about the source's other items. */
public final class HttpStatusException extends IOException {
    private static final long serialVersionUID = 1L;

    private final int status;

    HttpStatusException(Response response) {
        this(response, response.toString());
    }

    /** @param message holds no secret */
    public HttpStatusException(Response response, String message) {
        super(message);
        this.status = response.status();
    }

    public int status() {
        return status;
    }
}
