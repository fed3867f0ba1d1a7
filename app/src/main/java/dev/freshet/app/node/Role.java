package dev.freshet.app.node;

import java.util.Locale;

/** A part of the pipeline that a process can run. */
public enum Role {
    CONNECTORS,
    CHUNKER,
    EMBEDDER,
    SINK,
    QUERY;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
