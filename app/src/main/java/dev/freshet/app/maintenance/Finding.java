package dev.freshet.app.maintenance;

import org.jspecify.annotations.Nullable;

/**
 * One difference between a layer of the pipeline and the layer that it is made from.
 *
 * @param document its key, or null if only its hash is known
 */
record Finding(
        Layer layer,
        Kind kind,
        int partition,
        String chunk,
        @Nullable String document) {
    /** In the order of the stages that write them. */
    enum Layer {
        CHUNKS,
        EMBEDDED,
        INDEX
    }

    enum Kind {
        MISSING,
        STALE,
        ORPHANED
    }
}
