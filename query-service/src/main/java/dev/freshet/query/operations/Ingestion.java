package dev.freshet.query.operations;

import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The way to the connectors. Each method that takes documents returns once Kafka has them, and throws {@link InvalidInputException}, having
 * accepted nothing, if any is not valid.
 */
public interface Ingestion {
    void pushOne(String workspace, InputStream json) throws IOException;

    /** Gives the number of documents. */
    int pushMany(String workspace, InputStream ndjson) throws IOException;

    void pushFile(File file, InputStream bytes) throws IOException;

    void delete(String workspace, String id);

    /** A source's checks, by what each tried. The source must be in this process's configuration. */
    List<Verdict> check(SourceKey source);

    /** The plain text that answers a service's trial of a webhook's address, if the request is one. */
    Optional<String> handshake(SourceKey source, Function<String, Optional<String>> parameters, byte[] body);

    /**
     * Takes a webhook, once its signature is found good. It only queues hints.
     *
     * @param headers gives a header's value by its name, in any letter case
     */
    void notify(SourceKey source, Function<String, Optional<String>> headers, byte[] body);

    record Verdict(String what, boolean ok, String detail) {}

    /** What is said of an uploaded file beside its bytes. */
    record File(
            DocumentKey key,
            Readers readers,
            @Nullable String title,
            @Nullable String url) {}
}
