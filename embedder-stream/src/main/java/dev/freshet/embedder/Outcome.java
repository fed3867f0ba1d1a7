package dev.freshet.embedder;

import dev.freshet.schemas.avro.Vector;

/** How a job ended, on its way back to the stream thread. */
sealed interface Outcome {
    Job job();

    record Embedded(Job job, Vector vector) implements Outcome {}

    record Refused(Job job, String cause) implements Outcome {}

    /** Its record was compacted away, so a newer one is on its way, and will ask again if need be. */
    record Lost(Job job) implements Outcome {}
}
