package dev.freshet.query;

import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes pushed documents. Each method returns once Kafka has them, and throws {@link InvalidInputException}, having
 * accepted nothing, if any is not valid.
 */
public interface Intake {
    void pushOne(String workspace, InputStream json) throws IOException;

    /** Gives the number of documents. */
    int pushMany(String workspace, InputStream ndjson) throws IOException;

    void pushFile(File file, InputStream bytes) throws IOException;

    void delete(String workspace, String id);

    /** What is said of an uploaded file beside its bytes. */
    record File(
            DocumentKey key,
            Readers readers,
            @Nullable String title,
            @Nullable String url) {}
}
