package dev.freshet.schemas;

import dev.freshet.schemas.avro.Failure;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Starts the description of a failure. */
public final class Failures {
    private static final int CAUSE_BYTES = 1000;

    private Failures() {}

    public static Failure.Builder about(String stage, @Nullable DocumentKey document, String cause) {
        Failure.Builder failure = Failure.newBuilder()
                .setStage(stage)
                .setCause(Limits.cut(cause, CAUSE_BYTES))
                .setAt(Instant.now());
        return document == null
                ? failure
                : failure.setWorkspace(document.source().workspace())
                        .setSource(document.source().name())
                        .setDocumentId(document.id());
    }
}
