package dev.freshet.connectors.remote;

import java.io.IOException;

/** Takes what a listing finds, as it finds it. */
public interface Sink<T> {
    void accept(T value) throws IOException;
}
