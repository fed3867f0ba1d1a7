package dev.freshet.embedder;

import dev.freshet.schemas.avro.Vector;

/** How a job ended, on its way back to the stream thread. */
sealed interface JobResult {
    EmbeddingJob job();

    record Embedded(EmbeddingJob job, Vector vector) implements JobResult {}

    record Refused(EmbeddingJob job, String cause) implements JobResult {}

    /** Its record was compacted away, so a newer one is on its way, and will ask again if need be. */
    record Lost(EmbeddingJob job) implements JobResult {}
}
