package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.remote.Json;
import dev.freshet.schemas.SourceKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;

/**
 * Stands in for the webhook until it has a secret. Notion sends that secret once, unsigned, and it is left in a file for
 * the admin. Anyone could have sent it, so it counts for nothing until the admin has put it in the configuration.
 */
final class Verification implements Webhook {
    private static final Logger log = LoggerFactory.getLogger(Verification.class);
    private static final int MOST_BYTES = 1024;
    private static final Pattern TOKEN = Pattern.compile("[\\w-]{16,200}");

    private final SourceKey source;
    private final Path folder;
    private final Path file;

    Verification(SourceContext context) {
        this.source = context.key();
        this.folder = context.cacheFolder();
        this.file = folder.resolve("verification-token");
    }

    @Override
    public Optional<String> handshake(Function<String, Optional<String>> parameters, byte[] body) {
        Optional<String> token = tokenIn(body);
        token.ifPresent(this::keep);
        return token.map(unused -> "");
    }

    private static Optional<String> tokenIn(byte[] body) {
        try {
            return body.length > MOST_BYTES
                    ? Optional.empty()
                    : Optional.of(text(Json.MAPPER.readTree(body), "/verification_token"))
                            .filter(TOKEN.asMatchPredicate());
        } catch (JacksonException notJson) {
            return Optional.empty();
        }
    }

    /** The first one stays, so that no later request can swap it. */
    private synchronized void keep(String token) {
        if (Files.exists(file)) {
            return;
        }
        try {
            // Only its owner can read a temporary file.
            Path draft = Files.createTempFile(Files.createDirectories(folder), "token", null);
            Files.move(Files.writeString(draft, token + "\n"), file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        log.info("A verification token for the webhook of {} has come, and is in {}", source, file);
    }

    Check check() {
        return Check.passed(
                "Webhook",
                Files.exists(file)
                        ? "A verification token is in " + file
                                + ". Paste it into Notion and, if Notion takes it, into 'webhook-secret'."
                        : "None is set up, so changes are found by polling");
    }

    @Override
    public boolean isAuthentic(Function<String, Optional<String>> headers, byte[] body) {
        return false;
    }

    @Override
    public News read(Function<String, Optional<String>> headers, byte[] body) {
        return News.NONE;
    }
}
