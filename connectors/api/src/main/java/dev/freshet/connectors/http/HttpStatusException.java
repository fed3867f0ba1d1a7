package dev.freshet.connectors.http;

import java.io.IOException;

/** One request was refused or failed. It says nothing about the source's other items. */
public final class HttpStatusException extends IOException {
    private static final long serialVersionUID = 1L;

    private final int status;

    HttpStatusException(Response response) {
        super(response.toString());
        this.status = response.status();
    }

    public int status() {
        return status;
    }
}
